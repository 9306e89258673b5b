import type { z } from 'zod';
import { ConfigError } from '../../../base/config/diagnostic.ts';
import type { DeepReadonly } from '../../../base/config/tree.ts';
import { validate } from '../../../base/config/validate.ts';
import { visitOf } from '../../../engine/menus/client.ts';
import { MenuModule } from '../../../engine/menus/menu-module.ts';
import { showNotice } from '../../../engine/menus/notice.ts';
import type { Visit } from '../../../engine/menus/visit.ts';
import { DEFAULT_FONT, findFont } from '../../../screen/terminal/fonts.ts';

/** A menu that hands the caller to something else, and moves on afterwards however that went. */
export abstract class DoorScreen extends MenuModule {
  /** Resolves with what the caller must be told, if anything. */
  protected abstract handOver(visit: Visit): Promise<string | undefined>;

  override async initSequence(): Promise<void> {
    const visit = visitOf(this.client);
    await this.displayQueuedInterruptions();
    const apology = await this.handOver(visit);
    if (apology && !visit.hasEnded) await showNotice(visit, apology);
    await visit.stack.next(visit);
  }

  protected readSettings<Schema extends z.ZodType>(
    schema: Schema,
    config: object,
  ): DeepReadonly<z.output<Schema>> {
    const { value, diagnostics } = validate(schema, config, { path: ['config'] });
    if (value === undefined) throw new ConfigError(diagnostics);
    return value;
  }

  /** Leaves the terminal as a program expects to find it. */
  protected clearForProgram({ screen }: Visit): void {
    screen.clear();
    screen.showCursor(true);
    screen.setFont(findFont(this.menuConfig.config.font ?? '') ?? DEFAULT_FONT);
  }
}
