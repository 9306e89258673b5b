import { visitOf } from '../menus/client.ts';
import type { Visit } from '../menus/visit.ts';
import type { Session } from '../session/session.ts';
import { ScreenModule } from './screen-module.ts';

export class BuiltInScreen extends ScreenModule {
  readonly visit: Visit = visitOf(this.client);
  readonly session: Session = this.visit.session;

  get lastRow(): number {
    return this.ui.lastRow;
  }
}
