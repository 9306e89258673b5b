import { type Clearance, UNRESTRICTED } from '../../base/acs/clearance.ts';
import { User } from './user.ts';

/** Who is reading. A `Caller` is one. Its members are asked anew each time, as rights can change mid-call. */
export interface Reader {
  readonly user: User;
  readonly acsSubject: Clearance;
  /** The call's. With one, what they do is noted among the actions of that call. */
  readonly id?: string | undefined;
}

/** The board at its own work. It has every area, and no mail. */
export const BOARD_READER: Reader = { user: User.anonymous(), acsSubject: UNRESTRICTED };
