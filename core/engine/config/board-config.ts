import * as z from 'zod';
import { anyBlock, text, tolerated, wholeNumber } from '../../base/config/schema-parts.ts';
import type { DeepReadonly } from '../../base/config/tree.ts';
import { parseRange, RANGE_FORMS } from '../guard/addresses.ts';
import { indicatorsSchema } from './theme-schema.ts';

// A key with a description is one that Lightbar acts on, and has a row in docs/reference/config.md.

type Defaulted<T> = z.ZodDefault<z.ZodType<T>>;

function flag(initial: boolean, description: string): Defaulted<boolean> {
  return z.boolean().default(initial).describe(description);
}

function count(initial: number, description: string, max?: number): Defaulted<number> {
  return wholeNumber(0, max).default(initial).describe(description);
}

function words(initial: string, description: string): Defaulted<string> {
  return text.default(initial).describe(description);
}

/** A list that the sysop adds to: the built-in items always stay. */
function growingList(builtIn: string[], description: string): Defaulted<string[]> {
  return z
    .array(text)
    .overwrite((added) => [...new Set([...builtIn, ...added])])
    .default(builtIn)
    .describe(description);
}

/** Timers take 32 bits of milliseconds. */
const MAX_TIMER_SECONDS = 2_147_483;

const general = z.object({
  boardName: words('Lightbar BBS', "The board's name."),
  menuFile: words('menu.hjson', 'The menus, from paths.config.'),
  promptFile: text.optional().describe('Prompts in a file of their own, from paths.config.'),
  achievementFile: text.default('achievements.hjson'),
  closedSystem: flag(false, 'Take no new users.'),
  maxConnections: count(0, 'The most callers at once. 0 is no limit.'),
  prettyBoardName: text.optional(),
  telnetHostname: text.optional(),
  sshHostname: text.optional(),
  website: text.optional(),
  description: text.optional(),
  ...tolerated('sysOp', 'loginAttempts'),
});

const term = z.object({
  checkUtf8Encoding: flag(true, 'Test a terminal that claims UTF-8, and use CP437 if it fails.'),
  probeUtf8Encoding: flag(false, 'Test a terminal that claims CP437, and use UTF-8 if it passes.'),
  forceOutputEncoding: z
    .preprocess(
      (name) => (typeof name === 'string' ? name.toLowerCase().replace('utf-8', 'utf8') || null : name),
      z.enum(['cp437', 'utf8']).nullable(),
    )
    .default(null)
    .describe('cp437 or utf8 for every caller.'),
  utf8TermList: growingList(
    ['xterm', 'linux', 'screen', 'dumb', 'rxvt', 'konsole', 'gnome', 'x11 terminal emulator'],
    'Terminal types that get UTF-8.',
  ),
  cp437TermList: growingList(
    'ansi pcansi pc-ansi ansi-bbs qansi scoansi syncterm ansi-256color ansi-256color-rgb'.split(' '),
    'Terminal types that get CP437.',
  ),
  ...tolerated('checkAnsiHomePosition'),
});

const paths = z.object({
  config: words('config', 'Where menu files are looked for.'),
  security: words('config/security', 'Host keys.'),
  mods: words('mods', 'Mods.'),
  art: words('art/general', 'Art that belongs to no theme.'),
  themes: words('art/themes', 'One folder for each theme.'),
  logs: words('logs', 'Logs.'),
  db: words('db', "The board's database."),
  modsDb: words('db/mods', "Mods' databases."),
  backups: words('backups', 'Backups of the databases.'),
  dropFiles: text.default('drop'),
  ...tolerated('loginServers', 'contentServers', 'webHandlers', 'chatServers', 'scannerTossers'),
  ...tolerated('mailers', 'misc', 'emailInbound'),
});

const LOG_PERIOD = /^([1-9]\d*(ms|[hdwmy])|hourly|daily|weekly|monthly|yearly)$/;

const logging = z.object({
  rotatingFile: z
    .object({
      level: z
        .enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal'])
        .default('info')
        .describe('trace, debug, info, warn, error or fatal.'),
      fileName: words('lightbar.log', "The log's name in paths.logs."),
      period: z
        .string()
        .regex(LOG_PERIOD, 'must be a number and one of h, d, w, m and y, as in 1d.')
        .default('1d')
        .describe(
          'How often a new log begins: a number of hours (h), days (d), weeks (w), months (m) or years (y).',
        ),
      count: count(7, 'Older logs to keep.', 9999),
      maxMegabytes: wholeNumber(1).default(50).describe('The size at which a new log begins in any case.'),
      ...tolerated('type', 'path'),
    })
    .prefault({}),
  ...tolerated('traceUserKeyboardInput', 'level', 'console', 'debugConsole'),
});

const port = (initial: number): Defaulted<number> => count(initial, 'The port. 0 takes any free one.', 65535);
const address = z.string().optional().describe('The address to listen on. Without it, all of them.');
const proxyProtocol = flag(false, 'Calls from security.trustedProxies begin with a PROXY header.');
const algorithms = (kind: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).optional().describe(`${kind} to offer, in place of the built-in list.`);

const telnet = z.object({
  enabled: flag(true, 'Take Telnet calls.'),
  port: port(8888),
  address,
  proxyProtocol,
  firstMenu: words('telnetConnected', 'The menu that a call starts in.'),
  ...tolerated('traceConnections'),
});

const ssh = z.object({
  enabled: flag(false, 'Take SSH calls.'),
  port: port(8889),
  address,
  proxyProtocol,
  firstMenu: words('sshConnected', 'The menu that a user starts in.'),
  firstMenuNewUser: words('sshConnectedNewUser', 'The menu that an applicant starts in.'),
  privateKeyPem: words('config/security/ssh_private_key.pem', 'The host key, in paths.security unless set.'),
  privateKeyPass: z.string().optional().describe("The host key's passphrase."),
  algorithms: z
    .object({
      kex: algorithms('Key exchanges'),
      cipher: algorithms('Ciphers'),
      hmac: algorithms('MACs'),
      compress: algorithms('Compression methods'),
      serverHostKey: algorithms('Host key types'),
    })
    .optional(),
  ...tolerated('traceConnections'),
});

const webSocket = z.object({
  proxied: flag(false, "Take a caller's address and scheme from a reverse proxy's headers."),
  proxyProtocol,
  firstMenu: text.optional().describe("The menu that a call starts in. Without it, Telnet's."),
  ws: z
    .object({
      enabled: flag(false, 'Serve the browser terminal and take WebSocket calls.'),
      port: port(8810),
      address,
    })
    .prefault({}),
  wss: z
    .object({
      enabled: flag(false, 'Do the same over TLS.'),
      port: port(8811),
      address,
      certPem: words('config/https_cert.pem', 'The certificate, followed by its chain.'),
      keyPem: words('config/https_cert_key.pem', "The certificate's key."),
    })
    .prefault({}),
  ...tolerated('enabled', 'port', 'securePort', 'certPem', 'keyPem'),
});

function ranges(description: string): Defaulted<string[]> {
  const range = text.refine((item) => parseRange(item) !== undefined, `must be ${RANGE_FORMS}.`);
  return z.array(range).default([]).describe(description);
}

const security = z.object({
  exemptLoopback: flag(true, 'No limit, ban or deny list applies to calls from this machine.'),
  allow: ranges('Addresses and ranges that are exempt in the same way.'),
  deny: ranges('Addresses and ranges that may not call.'),
  trustedProxies: ranges("Addresses and ranges whose word on a caller's address is taken."),
  loginSeconds: count(900, 'Time allowed from connecting to login. 0 is no limit.', MAX_TIMER_SECONDS),
  banMinutes: count(60, 'How long failed logins ban an address. 0 is for good.'),
  perAddress: z
    .object({
      connections: count(16, 'Connections at once. 0 is no limit.'),
      connectionsPerMinute: count(60, 'New connections. 0 is no limit.'),
      failedLoginsPerHour: count(10, 'Failed logins that ban the address. 0 is never.'),
      applicationsPerDay: count(3, 'New accounts. 0 is no limit.'),
    })
    .prefault({}),
  inAll: z
    .object({
      connections: count(2000, 'Connections at once that are not exempt. 0 is no limit.'),
      connectionsPerSecond: count(50, 'New connections that are not exempt. 0 is no limit.'),
    })
    .prefault({}),
});

function isRegExp(pattern: string): boolean {
  try {
    return RegExp(pattern) instanceof RegExp;
  } catch {
    return false;
  }
}

const users = z.object({
  usernameMin: count(2, 'The shortest user name.'),
  usernameMax: count(16, 'The longest user name.'),
  usernamePattern: z
    .string()
    .refine(isRegExp, 'is not a valid regular expression. Check its brackets and backslashes.')
    .default('^[A-Za-z0-9~!@#$%^&*()\\-\\_+ .]+$')
    .describe('A regular expression that a new name must match.'),
  passwordMin: count(6, 'The shortest password.'),
  passwordMax: count(128, 'The longest password.'),
  badPassFile: text.optional().describe('A file of passwords to refuse, one a line.'),
  realNameMax: count(32, 'The longest real name.'),
  locationMax: count(32, 'The longest location.'),
  affilsMax: count(32, 'The longest list of affiliations.'),
  emailMax: count(255, 'The longest email address.'),
  webMax: count(255, 'The longest web address.'),
  requireActivation: flag(false, 'A new account cannot log in until the sysop activates it.'),
  groups: z.array(text).default(['users', 'sysops']),
  defaultGroups: growingList(['users'], 'The groups that a new user joins.'),
  newUserNames: growingList(['new', 'apply'], 'Names that start an application when given at login.'),
  badUserNames: growingList(
    [
      ...['sysop', 'admin', 'administrator', 'root', 'all', 'public', 'server', 'client', 'notme'],
      ...['areamgr', 'areafix', 'filemgr', 'filefix', 'allfix'],
    ],
    'Names that nobody may take.',
  ),
  preAuthIdleLogoutSeconds: count(180, 'Idle time allowed before login. 0 is no limit.', MAX_TIMER_SECONDS),
  idleLogoutSeconds: count(360, 'Idle time allowed after login. 0 is no limit.', MAX_TIMER_SECONDS),
  failedLogin: z
    .object({
      disconnect: count(3, 'Failed logins that end a call. 0 is never.'),
      lockAccount: count(9, 'Failed logins that lock an account. 0 is never.'),
      autoUnlockMinutes: count(360, 'Minutes until a locked account opens. 0 is never.'),
    })
    .prefault({}),
  ...tolerated('unlockAtEmailPwReset', 'twoFactorAuth', 'avatars', 'activityPub', 'invalidUsernames'),
});

const noRoom = (max: string): string => `is more than ${max}, so nobody could apply. Lower it.`;

function formats(short: string, long: string): z.ZodPrefault<z.ZodType<{ short: string; long: string }>> {
  return z
    .looseObject({ short: words(short, 'A moment pattern.'), long: words(long, 'A moment pattern.') })
    .prefault({});
}

const theme = z.object({
  default: words('luciano_blocktronics', "New users' theme. * picks one at random."),
  preLogin: words('luciano_blocktronics', 'The theme before login. * picks one at random.'),
  passwordChar: words('*', 'Shown for each character of a password.'),
  dateFormat: formats('MM/DD/YYYY', 'ddd, MMMM Do, YYYY'),
  timeFormat: formats('h:mm a', 'h:mm:ss a'),
  dateTimeFormat: formats('MM/DD/YYYY h:mm a', 'ddd, MMMM Do, YYYY, h:mm a'),
  statusAvailableIndicators: indicatorsSchema,
  statusVisibleIndicators: indicatorsSchema,
});

/** The engine's part of `config.hjson`. Other top-level names are kept, for features, mods and `@reference`. */
export const engineConfigSchema = z.looseObject({
  includes: z.array(z.string()).optional().describe('Further files, which fill the gaps in this one.'),
  general: general.prefault({}),
  menus: z.object({ cls: flag(true, 'Clear the screen before a menu that does not say.') }).prefault({}),
  term: term.prefault({}),
  paths: paths.prefault({}),
  logging: logging.prefault({}),
  loginServers: z
    .object({ telnet: telnet.prefault({}), ssh: ssh.prefault({}), webSocket: webSocket.prefault({}) })
    .prefault({}),
  security: security.prefault({}),
  users: users
    .refine((set) => set.usernameMin <= set.usernameMax, {
      path: ['usernameMin'],
      error: noRoom('usernameMax'),
    })
    .refine((set) => set.passwordMin <= set.passwordMax, {
      path: ['passwordMin'],
      error: noRoom('passwordMax'),
    })
    .prefault({}),
  theme: theme.prefault({}),
  statLog: z
    .object({
      systemEvents: z
        .object({ loginHistoryMax: wholeNumber(-1).default(-1).describe('Logins to remember. -1 is all.') })
        .prefault({}),
    })
    .prefault({}),
  email: anyBlock.prefault({}),
  eventScheduler: anyBlock.prefault({}).describe('Scheduled events.'),
  ...tolerated('contentServers', 'chatServers'),
  ...tolerated('archives', 'fileTypes', 'infoExtractUtils'),
  ...tolerated('activityPub', 'debug', 'defaults', 'preLoginTheme'),
});

/** Each feature declares the types of its own blocks here, from its own folder. */
// biome-ignore lint/suspicious/noEmptyInterface: it is there to be merged with.
export interface FeatureSettings {}

/** `config.hjson` as validated, with its paths as they were written. */
export type BoardSettings = DeepReadonly<z.output<typeof engineConfigSchema>> & FeatureSettings;

/** The board's settings with every default filled in. Paths are absolute, and `paths.board` is the board. */
export type BoardConfig = BoardSettings & {
  readonly paths: { readonly board: string; readonly formerHome?: string };
};
