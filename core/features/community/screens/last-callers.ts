import type { unitOfTime } from 'moment';
import { moment } from '../../../base/runtime/moment.ts';
import { ListScreen } from '../../../engine/api.ts';
import { userFields } from '../../../engine/for-features.ts';
import type { RecentCall } from '../../../engine/session/board-access.ts';
import { SYSOP_USER_ID } from '../../../engine/users/user.ts';

interface Settings {
  /** `collapse` shows one line for calls that follow each other within a time, such as `10 minutes`. */
  readonly sysop?: { readonly hide?: boolean; readonly collapse?: string };
  readonly user?: { readonly collapse?: string };
  /** The mark for each thing done on a call, such as `postMsg: P`. */
  readonly actionIndicators?: Readonly<Record<string, string>>;
  readonly actionIndicatorDefault?: string;
}

// Enough to fill a screen after hiding and collapsing.
const CALLS_TO_SIFT = 200;

function milliseconds(span: string | undefined): number {
  const [, amount, unit] = /^(\d+)\s*([a-z]+)$/i.exec(span ?? '') ?? [];
  return moment.duration(Number(amount ?? 0), unit as unitOfTime.DurationConstructor).asMilliseconds();
}

function sift(calls: readonly RecentCall[], { sysop, user }: Settings): RecentCall[] {
  const shown = calls.filter((call) => !(sysop?.hide && call.user.userId === SYSOP_USER_ID));
  return shown.filter((call, i) => {
    const later = shown[i - 1];
    const span = (call.user.userId === SYSOP_USER_ID ? sysop?.collapse : undefined) ?? user?.collapse;
    return later?.user.userId !== call.user.userId || later.at - call.at >= milliseconds(span);
  });
}

function actionFields({ actions }: RecentCall, settings: Settings): Record<string, string> {
  const marks = Object.entries(settings.actionIndicators ?? {}).map(([name, mark]) => {
    const wasDone = actions.has(name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`));
    return [name, wasDone ? mark : (settings.actionIndicatorDefault ?? '-')] as const;
  });
  return { ...Object.fromEntries(marks), actions: marks.map(([, mark]) => mark).join('') };
}

export class LastCallers extends ListScreen {
  protected override async listItems(lines: number): Promise<object[]> {
    const settings = this.menuConfig.config as Settings;
    const calls = await this.client.board.recentCalls(
      settings.sysop || settings.user ? CALLS_TO_SIFT : lines,
    );
    const pattern = this.getDateTimeFormat();
    return sift(calls, settings)
      .slice(0, lines)
      .map((call) => ({
        ...userFields(call.user),
        ...actionFields(call, settings),
        ts: moment(call.at).format(pattern),
      }));
  }
}
