import type { Contributions } from '../engine/feature/contributions.ts';
import type { Feature } from '../engine/feature/feature.ts';
import { accounts } from './accounts/index.ts';
import { achievements } from './achievements/index.ts';
import { community } from './community/index.ts';
import { sysopConsole } from './console/index.ts';
import { doors } from './doors/index.ts';
import { files } from './files/index.ts';
import { ftn } from './ftn/index.ts';
import { gopher } from './gopher/index.ts';
import { messages } from './messages/index.ts';

/** Each comes after those that it needs. Accounts are first, as what the others import refers to them. */
export const FEATURES: readonly Feature[] = [
  accounts,
  achievements,
  files,
  messages,
  community,
  sysopConsole,
  doors,
  ftn,
  gopher,
];

export const CONTRIBUTIONS: readonly Contributions[] = FEATURES.flatMap(
  ({ contributes }) => contributes ?? [],
);
