import { moment } from '../../../base/runtime/moment.ts';
import { verbatim } from '../../../base/text/styled.ts';
import type { FormData } from '../../../engine/api.ts';
import { typedLine } from '../../../engine/session/typed-line.ts';
import type { LogEntry, Stats } from '../../../engine/stats/stats.ts';
import { SystemLogName } from '../../../engine/stats/system-stat.ts';
import type { Community } from '../open.ts';
import { LineWall } from './line-wall.ts';

const MAX_SHOWN = 500;
const KEEP_ALL = -1;

/** Unsigned lines, newest first. They live in the system log, where `%RR` picks one at random. */
export class Rumorz extends LineWall<LogEntry, Community> {
  protected override readonly wallName = 'entries';

  protected override async store(typed: FormData['value']): Promise<void> {
    const rumor = typedLine(typed.rumor);
    const kept = Math.trunc(Number(this.menuConfig.config.retainCount)) || KEEP_ALL;
    if (rumor) await this.#stats.appendLog(SystemLogName.UserAddedRumorz, rumor, kept);
  }

  protected override read(): Promise<readonly LogEntry[]> {
    return this.#stats.readLog(SystemLogName.UserAddedRumorz, MAX_SHOWN);
  }

  protected override itemsOf(rumors: readonly LogEntry[]): object[] {
    const pattern = this.getDateTimeFormat();
    return rumors.map(({ value, at }) => {
      const rumor = verbatim(value);
      // A function, so that only the rows in sight pay for it.
      return { text: rumor, rumor, ts: (): string => moment(at).format(pattern) };
    });
  }

  get #stats(): Stats {
    return this.feature.context.stats;
  }
}
