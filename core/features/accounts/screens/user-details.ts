// The details that `nua` asks for and `user_config` edits, by `argName`.

import type { Caller, User } from '../../../engine/api.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';
import { MAX_SIZE, SMALLEST_SIZE } from '../../../engine/for-features.ts';
import { birthdateProblem, parseBirthdate } from '../../../engine/users/birthdate.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';

export interface Detail {
  /** In the form of `user_config`. */
  readonly viewId: number;
  readonly property: string;
  /** What is wrong with some text that is not empty, in words for the caller. */
  problemWith(
    text: string,
    context: FeatureContext,
    owner: User,
  ): string | undefined | Promise<string | undefined>;
  /** From the stored form to the field's, and back, where they differ. */
  show?(stored: string, caller: Caller): string;
  store?(typed: string): string | undefined;
}

type DetailName = 'realName' | 'birthdate' | 'sex' | 'location' | 'affils' | 'email' | 'web' | 'termHeight';

export const PASSWORD_MISMATCH = 'Passwords do not match';
const MAX_SEX_LENGTH = 16;

const overLimit = (text: string, limit: number): string | undefined =>
  [...text].length > limit ? `That is over ${limit} characters` : undefined;

const limitedBy =
  (key: 'realNameMax' | 'locationMax' | 'affilsMax' | 'webMax'): Detail['problemWith'] =>
  (text, context) =>
    overLimit(text, context.config().users[key]);

function heightProblem(text: string): string | undefined {
  const [least, most] = [SMALLEST_SIZE.height, MAX_SIZE.height];
  const fits = /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
  return fits ? undefined : `Height must be ${least} to ${most}`;
}

export const DETAILS: Readonly<Record<DetailName, Detail>> = {
  realName: { viewId: 1, property: UserProperty.RealName, problemWith: limitedBy('realNameMax') },
  birthdate: {
    viewId: 2,
    property: UserProperty.Birthdate,
    problemWith: (text, { clock }) => birthdateProblem(text, clock.now()),
    show: (stored) => stored.slice(0, 10).replaceAll('-', '/'),
    store: parseBirthdate,
  },
  sex: { viewId: 3, property: UserProperty.Sex, problemWith: (text) => overLimit(text, MAX_SEX_LENGTH) },
  location: { viewId: 4, property: UserProperty.Location, problemWith: limitedBy('locationMax') },
  affils: { viewId: 5, property: UserProperty.Affiliations, problemWith: limitedBy('affilsMax') },
  email: {
    viewId: 6,
    property: UserProperty.EmailAddress,
    problemWith: (text, { users }, owner) => users.emailProblem(text, owner.userId),
  },
  web: { viewId: 7, property: UserProperty.WebAddress, problemWith: limitedBy('webMax') },
  termHeight: {
    viewId: 8,
    property: UserProperty.TermHeight,
    problemWith: heightProblem,
    show: (stored, { size }) => stored || String(size.height),
  },
};
