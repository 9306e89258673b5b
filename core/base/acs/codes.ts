import { member } from '../config/tree.ts';
import { tryParseJson } from '../runtime/json.ts';
import type { AcsSubject, AcsUser } from './subject.ts';

export type AcsTest = (subject: AcsSubject) => boolean;

export interface AcsCode {
  /** How the argument is written. */
  readonly argument: string;
  readonly description: string;
  /** Undefined when the values do not suit the code. */
  compile(values: readonly string[]): AcsTest | undefined;
}

/** Undefined passes no comparison. */
type Measure = (subject: AcsSubject) => number | undefined;

const isNumber = (value: string): boolean => /^\d+$/.test(value);

function flag(description: string, test: AcsTest): AcsCode {
  return { argument: '', description, compile: () => test };
}

function atLeast(description: string, measure: Measure): AcsCode {
  return {
    argument: 'n',
    description,
    compile(values: readonly string[]): AcsTest | undefined {
      if (values.length !== 1 || !values.every(isNumber)) return undefined;
      const least = Number(values[0]);
      return (subject) => (measure(subject) ?? Number.NaN) >= least;
    },
  };
}

function oneOf(description: string, measure: Measure): AcsCode {
  return {
    argument: '[n,…]',
    description,
    compile(values: readonly string[]): AcsTest | undefined {
      if (values.length === 0 || !values.every(isNumber)) return undefined;
      const allowed = new Set<number | undefined>(values.map(Number));
      return (subject) => allowed.has(measure(subject));
    },
  };
}

function named(
  description: string,
  test: (subject: AcsSubject, names: readonly string[]) => boolean,
): AcsCode {
  return {
    argument: '[name,…]',
    description,
    compile: (names) => (names.length === 0 ? undefined : (subject) => test(subject, names)),
  };
}

function choice(description: string, tests: Readonly<Record<number, AcsTest>>): AcsCode {
  return {
    argument: `[${Object.keys(tests).join(' or ')}]`,
    description,
    compile: (values) => (values.length === 1 ? tests[Number(values[0])] : undefined),
  };
}

const counter =
  (property: string): Measure =>
  ({ user }) =>
    user?.getPropertyAsNumber(property);

/** 0 until there is something to divide by. */
const percentage =
  (partProperty: string, wholeProperty: string): Measure =>
  ({ user }) => {
    if (!user) return undefined;
    const whole = user.getPropertyAsNumber(wholeProperty);
    return whole === 0 ? 0 : (user.getPropertyAsNumber(partProperty) * 100) / whole;
  };

function minutesPastMidnight({ now }: AcsSubject): number {
  const time = new Date(now);
  return time.getHours() * 60 + time.getMinutes();
}

function usesActivityPub(user: AcsUser | undefined): boolean {
  return member(tryParseJson(user?.getProperty('activitypub_settings')), 'enabled') === true;
}

export const ACS_CODES: Readonly<Record<string, AcsCode>> = {
  AA: atLeast('The account is at least n days old', ({ user, now }) => user?.getAccountDays(now)),
  AC: atLeast('At least n achievements', counter('achievement_total_count')),
  AE: choice("The account's ActivityPub setting is off (0) or on (1)", {
    0: ({ user }) => !usesActivityPub(user),
    1: ({ user }) => usesActivityPub(user),
  }),
  AF: atLeast('This call has passed at least n login factors', ({ authFactor }) => authFactor),
  AG: atLeast('The user is at least n years old', ({ user, now }) => user?.getAge(now)),
  AP: atLeast('At least n achievement points', counter('achievement_total_points')),
  AR: choice('The account needs one login factor (1, always true) or a second one (2)', {
    1: () => true,
    2: ({ user }) => Boolean(user?.getProperty('auth_factor2_otp')),
  }),
  AS: oneOf('The account is disabled (0), inactive (1), active (2) or locked (3)', counter('account_status')),
  BD: atLeast('At least n bytes downloaded', counter('dl_total_bytes')),
  BU: atLeast('At least n bytes uploaded', counter('ul_total_bytes')),
  DL: atLeast('At least n files downloaded', counter('dl_total_count')),
  EC: choice('The terminal uses CP437 (0) or UTF-8 (1)', {
    0: ({ encoding }) => encoding === 'cp437',
    1: ({ encoding }) => encoding === 'utf8',
  }),
  GM: named('The user is in any of these groups', ({ user }, groups) =>
    groups.some((group) => user?.groups.includes(group)),
  ),
  ID: oneOf('The user has one of these ids', ({ user }) => user?.userId),
  KR: atLeast(
    'Bytes uploaded are at least n% of bytes downloaded',
    percentage('ul_total_bytes', 'dl_total_bytes'),
  ),
  LC: flag('The connection is local', ({ isLocal }) => isLocal),
  ML: atLeast('Minutes left: never true, as calls have no time limit', () => undefined),
  MM: atLeast("The board's clock shows at least n minutes past midnight", minutesPastMidnight),
  NC: atLeast('At least n calls', counter('login_count')),
  NN: oneOf('The caller is on one of these nodes', ({ node }) => node),
  NP: atLeast('At least n posts', counter('post_count')),
  NR: atLeast(
    'Files uploaded are at least n% of files downloaded',
    percentage('ul_total_count', 'dl_total_count'),
  ),
  PC: atLeast('Posts are at least n% of calls', percentage('post_count', 'login_count')),
  PV: {
    argument: '[property,value]',
    description: "The user's property has exactly this value",
    compile: ([property, value, extra]) =>
      property === undefined || value === undefined || extra !== undefined
        ? undefined
        : ({ user }) => user?.getProperty(property) === value,
  },
  SC: flag('The connection is encrypted', ({ isSecure }) => isSecure),
  SE: named('All of these services are enabled', (subject, services) =>
    services.every((service) => subject.isServiceEnabled(service.toLowerCase())),
  ),
  TH: atLeast('The terminal has at least n rows', ({ termHeight }) => termHeight),
  TM: named('The theme has one of these ids', ({ themeId }, ids) => ids.includes(themeId)),
  TT: named('The terminal type is one of these, in any letter case', ({ terminalType }, types) =>
    types.some((type) => type.toLowerCase() === terminalType.toLowerCase()),
  ),
  TW: atLeast('The terminal has at least n columns', ({ termWidth }) => termWidth),
  UP: atLeast('At least n files uploaded', counter('ul_total_count')),
  WD: oneOf('Today is one of these weekdays, where 0 is Sunday', ({ now }) => new Date(now).getDay()),
};
