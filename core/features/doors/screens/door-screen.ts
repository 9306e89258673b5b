import type { z } from 'zod';
import { ConfigError } from '../../../base/config/diagnostic.ts';
import type { DeepReadonly } from '../../../base/config/tree.ts';
import { validate } from '../../../base/config/validate.ts';
import { FeatureScreen, selectFont } from '../../../engine/for-features.ts';
import type { Doors } from '../running-doors.ts';

/** A menu that hands the caller to something else, and moves on afterwards however that went. */
export abstract class DoorScreen extends FeatureScreen<Doors> {
  /** Resolves with what the caller must be told, if anything. */
  protected abstract handOver(): Promise<string | undefined>;

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    const apology = await this.handOver();
    if (apology && !this.ui.hasEnded) await this.ui.notice(apology);
    await this.nextMenu();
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
  protected clearForProgram(): void {
    const { screen } = this.ui;
    screen.clear();
    screen.showCursor(true);
    selectFont(this.client, this.menuConfig.config.font);
  }
}
