// The MCI codes that stand for a value. Each reads memory only, so that drawing a screen never waits.
import { arch, cpus, freemem, loadavg, totalmem, type } from 'node:os';
import { member } from '../../base/config/tree.ts';
import { moment } from '../../base/runtime/moment.ts';
import { VERSION } from '../../base/runtime/version.ts';
import { describeDuration, describeSize, groupThousands } from '../../base/text/quantities.ts';
import { type Verbatim, verbatim } from '../../base/text/styled.ts';
import type { Session } from './session.ts';

/** A string comes from the sysop and may have colours. Whatever callers can write is verbatim. */
type Reader<Subject = Session> = (subject: Subject) => string | Verbatim;
type Table<Subject> = readonly (readonly [code: string, about: string, read: Reader<Subject>])[];

/** All that it takes to read a code that is about no caller. */
type Viewpoint = Pick<Session, 'services' | 'theme'>;

export interface PredefinedCode<Subject = Session> {
  readonly about: string;
  readonly read: Reader<Subject>;
}

const NONE = 'N/A';
const SYSTEM_NAMES: Readonly<Record<string, string>> = { Darwin: 'macOS', Windows_NT: 'Windows' };

const userText =
  (name: string): Reader =>
  ({ user }) =>
    verbatim(user.getProperty(name));
const userCount =
  (name: string): Reader =>
  ({ user }) =>
    groupThousands(user.getPropertyAsNumber(name));
const userSize =
  (name: string): Reader =>
  ({ user }) =>
    describeSize(user.getPropertyAsNumber(name));
const userMinutes =
  (name: string): Reader =>
  ({ user }) => {
    const minutes = user.getPropertyAsNumber(name);
    return minutes > 0 ? describeDuration(minutes, 'minutes') : '0 minutes';
  };
const userRatio =
  (part: string, whole: string): Reader =>
  ({ user }) => {
    const divisor = user.getPropertyAsNumber(whole);
    return `${divisor > 0 ? Math.trunc((100 * user.getPropertyAsNumber(part)) / divisor) : 0}%`;
  };
const userDate =
  (name: string): Reader =>
  ({ user, theme }) => {
    const date = moment(user.getProperty(name) ?? null, moment.ISO_8601);
    return date.isValid() ? date.format(theme.helpers.getDateFormat()) : '';
  };
const boardText =
  (name: string): Reader<Viewpoint> =>
  ({ services }) =>
    verbatim(services.stats.get(name));
const boardCount =
  (name: string): Reader<Viewpoint> =>
  ({ services }) =>
    groupThousands(services.stats.getNumber(name));
const boardSize =
  (name: string): Reader<Viewpoint> =>
  ({ services }) =>
    describeSize(services.stats.getNumber(name));

const dateOf = ({ theme }: Viewpoint, time: number | undefined): string =>
  time === undefined ? NONE : moment(time).format(theme.helpers.getDateFormat());
const timeOf = ({ theme }: Viewpoint, time: number | undefined): string =>
  time === undefined ? NONE : moment(time).format(theme.helpers.getTimeFormat());
const indicator = (indicators: readonly string[], isOn: boolean): string => indicators[isOn ? 0 : 1] ?? '';

let processors: { readonly model: string; readonly count: number } | undefined;
function describeProcessors(): NonNullable<typeof processors> {
  if (!processors) {
    const all = cpus();
    const model = (all[0]?.model ?? '').replace(/\((R|TM)\)|\b(CPU|processor)\b/gi, '');
    processors = { model: model.replace(/\s+/g, ' ').trim(), count: all.length || 1 };
  }
  return processors;
}
const loadAverage = (): number => loadavg()[0] ?? 0;

const OF_THE_BOARD: Table<Viewpoint> = [
  ['BN', 'board name', (s) => s.services.setup.config.general.boardName],
  ['VL', 'software name and version', () => `Lightbar v${VERSION}`],
  ['VN', 'version number', () => VERSION],
  ['SN', "sysop's user name", boardText('sysop_username')],
  ['SR', "sysop's real name", boardText('sysop_real_name')],
  ['SL', "sysop's location", boardText('sysop_location')],
  ['SA', "sysop's affiliations", boardText('sysop_affiliation')],
  ['SS', "sysop's sex", boardText('sysop_sex')],
  ['SE', "sysop's e-mail address", boardText('sysop_email_address')],

  ['DT', 'date', (s) => dateOf(s, s.services.clock.now())],
  ['CT', 'time', (s) => timeOf(s, s.services.clock.now())],
  ['AN', 'visible users online', (s) => String(s.services.nodes.visible().length)],
  ['TC', 'calls to the board', boardCount('login_count')],
  ['TT', 'calls today', boardCount('logins_today')],
  ['TU', 'users', boardCount('user_total_count')],
  ['NT', 'new users today', boardCount('user_new_today_count')],
  ['LC', 'last caller', (s) => verbatim(s.services.stats.lastLogin?.userName ?? NONE)],
  ['LD', 'date of the last call', (s) => dateOf(s, s.services.stats.lastLogin?.at)],
  ['LT', 'time of the last call', (s) => timeOf(s, s.services.stats.lastLogin?.at)],
  ['RR', 'a random rumour', (s) => verbatim(s.services.stats.randomRumor())],
  ['TP', 'messages on the board', boardCount('message_post_total_count')],
  ['PT', 'messages today', boardCount('message_post_today')],
  ['TF', 'files on the board', (s) => groupThousands(fileBaseTotal(s, 'totalFiles'))],
  ['TB', 'bytes of files on the board', (s) => describeSize(fileBaseTotal(s, 'totalBytes'))],
  ['SD', 'downloads from the board', boardCount('dl_total_count')],
  ['SO', 'bytes downloaded from the board', boardSize('dl_total_bytes')],
  ['SU', 'uploads to the board', boardCount('ul_total_count')],
  ['SP', 'bytes uploaded to the board', boardSize('ul_total_bytes')],
  ['DD', 'downloads today', boardCount('dl_today_count')],
  ['DB', 'bytes downloaded today', boardSize('dl_today_bytes')],
  ['FT', 'uploads today', boardCount('ul_today_count')],
  ['FB', 'bytes uploaded today', boardSize('ul_today_bytes')],

  ['OS', 'operating system', () => SYSTEM_NAMES[type()] ?? type()],
  ['OA', 'processor architecture', arch],
  ['SC', 'processor model', () => describeProcessors().model],
  ['NV', 'Node.js version', () => process.version],
  ['MB', 'memory', () => describeSize(totalmem())],
  ['MF', 'free memory', () => describeSize(freemem())],
  ['LA', 'load average', () => loadAverage().toFixed(2)],
  [
    'CL',
    'load for each processor, in percent',
    () => `${Math.round((100 * loadAverage()) / describeProcessors().count)}%`,
  ],
  ['UU', 'uptime', () => describeDuration(process.uptime(), 'seconds')],
  ['PI', 'bytes received since the start', (s) => groupThousands(s.services.nodes.traffic.received)],
  ['PE', 'bytes sent since the start', (s) => groupThousands(s.services.nodes.traffic.sent)],
];

const OF_THE_CALLER: Table<Session> = [
  ['UN', 'user name', (s) => verbatim(s.user.username)],
  ['UI', 'user id', (s) => String(s.user.userId)],
  ['UG', 'groups', (s) => verbatim(s.user.groups.join(', '))],
  ['UR', 'real name', userText('real_name')],
  ['LO', 'location', userText('location')],
  ['UA', 'age', (s) => String(s.user.getAge(s.services.clock.now()) ?? '')],
  ['BD', 'birth date', userDate('birthdate')],
  ['US', 'sex', userText('sex')],
  ['UE', 'e-mail address', userText('email_address')],
  ['UW', 'web address', userText('web_address')],
  ['UF', 'affiliations', userText('affiliation')],
  ['UT', 'theme name', (s) => s.theme.info.name],
  ['UD', 'theme id', (s) => s.theme.id],
  ['UC', 'calls', userCount('login_count')],
  ['MS', 'date joined', userDate('account_created')],
  ['TO', 'time online, over all calls', userMinutes('minutes_online_total_count')],
  ['PS', 'posts', userCount('post_count')],
  ['PC', 'posts for each call, in percent', userRatio('post_count', 'login_count')],
  ['DN', 'downloads', userCount('dl_total_count')],
  ['DK', 'bytes downloaded', userSize('dl_total_bytes')],
  ['UP', 'uploads', userCount('ul_total_count')],
  ['UK', 'bytes uploaded', userSize('ul_total_bytes')],
  ['NR', 'uploads for each download, in percent', userRatio('ul_total_count', 'dl_total_count')],
  ['KR', 'bytes up for each byte down, in percent', userRatio('ul_total_bytes', 'dl_total_bytes')],
  ['AC', 'achievements', userCount('achievement_total_count')],
  ['AP', 'achievement points', userCount('achievement_total_points')],
  ['DR', 'door runs', userCount('door_run_total_count')],
  ['DM', 'time in doors', userMinutes('door_run_total_minutes')],
  ['NM', 'new messages addressed to the user', userCount('new_addr_to_msg_count')],
  ['NP', 'new private mail', userCount('new_private_mail_count')],
  ['AS', 'ActivityPub name; always `(disabled)`', () => '(disabled)'],

  ['ND', 'node number', (s) => String(s.node)],
  ['IP', "caller's address", (s) => verbatim(s.connection.remoteAddress)],
  ['ST', 'server called: Telnet or SSH', (s) => s.connection.serverName],
  ['SH', 'terminal height', (s) => String(s.screen.height)],
  ['SW', 'terminal width', (s) => String(s.screen.width)],
  ['MD', "this menu's `desc`", (s) => s.activity],
  ['IA', 'whether available', (s) => indicator(s.theme.helpers.getStatusAvailIndicators(), s.isAvailable)],
  ['IV', 'whether visible', (s) => indicator(s.theme.helpers.getStatusVisibleIndicators(), s.isVisible)],
];

function fileBaseTotal({ services }: Viewpoint, name: string): number {
  return Number(member(parseJson(services.stats.get('file_base_area_stats')), name) ?? 0);
}

function parseJson(stored: unknown): unknown {
  try {
    return JSON.parse(String(stored));
  } catch {
    return undefined;
  }
}

const byCode = <Subject>(table: Table<Subject>): ReadonlyMap<string, PredefinedCode<Subject>> =>
  new Map(table.map(([code, about, read]) => [code, { about, read }]));

/** Those that also have a value where no caller is, as in a scheduled post. */
export const BOARD_CODES: ReadonlyMap<string, PredefinedCode<Viewpoint>> = byCode(OF_THE_BOARD);
export const ENGINE_CODES: ReadonlyMap<string, PredefinedCode> = byCode<Session>([
  ...OF_THE_CALLER,
  ...OF_THE_BOARD,
]);
