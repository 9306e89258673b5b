import type { MenuEntry } from '../config/menu-schema.ts';
import type { User } from '../users/user.ts';

/** One of the made-up calls that a preview's board has had. The first is the sysop's. */
export interface SampleCall {
  readonly user: User;
  readonly sysop: User;
  /** A line that they might write. */
  readonly says: string;
  /** The board's own, and the defaults. */
  readonly menus: readonly MenuEntry[];
}
