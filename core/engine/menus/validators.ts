import type { Services } from '../session/services.ts';
import { birthdateProblem } from '../users/birthdate.ts';

export interface Validator {
  readonly about: string;
  /** What is wrong with the text, in words for the caller; undefined if nothing is. */
  problemWith(text: string, services: Services): string | undefined | Promise<string | undefined>;
}

const NO_SUCH_USER = 'There is no such user';
// "name@host" or "Name <name@host>", where the host may be an FTN address.
const REMOTE_ADDRESS = /^[^@]*[^@\s]\s*@\s*[\w:./@-]+>?$|^.+<\d+:\d+\/\d+(\.\d+)?>$/;

async function unknownPerson(text: string, { users }: Services): Promise<string | undefined> {
  return (await users.byNameOrRealName(text)) ? undefined : NO_SUCH_USER;
}

/** What `validate: @systemMethod:…` can name. */
export const VALIDATORS: ReadonlyMap<string, Validator> = new Map(
  Object.entries<Validator>({
    validateNonEmpty: {
      about: 'is not blank',
      problemWith: (text) => (text.trim() ? undefined : 'Field cannot be empty'),
    },
    validateMessageSubject: {
      about: 'has two characters or more',
      problemWith: (text) => (text.trim().length > 1 ? undefined : 'Subject too short'),
    },
    validateUserNameAvail: {
      about: 'is a name that a new user may take',
      problemWith: (text, { users }) => users.nameProblem(text),
    },
    validateUserNameExists: {
      about: "is a user's name",
      problemWith: async (text, { users }) => ((await users.byName(text)) ? undefined : NO_SUCH_USER),
    },
    validateUserNameOrRealNameExists: { about: "is a user's name or real name", problemWith: unknownPerson },
    validateGeneralMailAddressedTo: {
      about: "is a user's name or real name, or an e-mail or FTN address",
      problemWith: (text, services) =>
        REMOTE_ADDRESS.test(text) ? undefined : unknownPerson(text, services),
    },
    validateEmailAvail: {
      about: 'is empty, or an e-mail address that no user has',
      problemWith: (text, { users }) => users.emailProblem(text),
    },
    validateBirthdate: {
      about: 'is a past date, as `YYYY/MM/DD`',
      problemWith: (text, { clock }) => birthdateProblem(text, clock.now()),
    },
    validatePasswordSpec: {
      about: 'is long enough, and not in `users.badPassFile`',
      problemWith: (text, { users }) => users.passwordProblem(text),
    },
  }),
);
