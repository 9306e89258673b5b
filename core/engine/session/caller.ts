import type { AcsSubject } from '../../base/acs/subject.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { ThemeHelpers } from '../themes/themes.ts';
import type { User } from '../users/user.ts';
import type { BoardAccess } from './board-access.ts';
import type { Connection, WindowSize } from './connection.ts';
import type { Interruption } from './interruption.ts';

export interface ClientTheme {
  readonly id: string;
  readonly info: { readonly name: string; readonly author: string };
  readonly helpers: ThemeHelpers;
  /** The `customization` block of its theme.hjson, as written. */
  readonly customization?: Readonly<Record<string, unknown>> | undefined;
}

/** One call, from connection to hang-up. It stays the same object from menu to menu. */
export interface Caller {
  /** Unique to this call. */
  readonly id: string;
  readonly node: number;
  /** Before login, a user with id 0 whose properties are not stored. */
  readonly user: User;
  /** The board, with this caller's access rules applied. */
  readonly board: BoardAccess;
  readonly log: Log;
  readonly theme: ClientTheme;
  readonly connection: Pick<
    Connection,
    'serverName' | 'remoteAddress' | 'isLocal' | 'isSecure' | 'terminalType'
  >;
  readonly size: WindowSize;
  /** What access conditions are checked against. */
  readonly acsSubject: AcsSubject;
  readonly connectedAt: number;
  /** The `desc` of the menu that they are on. */
  readonly activity: string;
  /** Whether others may write to them. */
  isAvailable: boolean;
  /** Whether others see them in lists. */
  isVisible: boolean;
  readonly hasEnded: boolean;
  /** Since their last key. */
  readonly idleMs: number;
  /** Counts as a key, so that a caller who only watches is not logged off. */
  keepAlive(): void;
  /** Queues a notice, which they see between two menus. */
  interrupt(interruption: Interruption): void;
  /** Takes a notice back, if they have not seen it yet. */
  withdraw(interruption: Interruption): void;
  ringBell(): void;
  /** Hangs up, after a last line of text if one is given. */
  end(farewell?: string): void;
}

/** The calls that are on the board now. */
export interface Callers {
  readonly size: number;
  /** Bytes from and to callers since the board started. */
  readonly traffic: { readonly received: number; readonly sent: number };
  /** Also those who are hiding or have not logged in. */
  all(): Caller[];
  /** Those who have logged in and are not hiding, in node order. */
  visible(): Caller[];
  get(node: number): Caller | undefined;
  ofUser(userId: number): Caller | undefined;
}
