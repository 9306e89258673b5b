// The files by which a door learns who is calling. docs/reference/door-settings.md lists their fields.
import { moment } from '../../base/runtime/moment.ts';
import type { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { type Encoding, findEncoding } from '../../screen/terminal/encoding.ts';
import type { DoorSettings } from './settings.ts';
import { encodeText } from './translation.ts';

export interface DoorCall {
  readonly user: User;
  readonly node: number;
  readonly boardName: string;
  readonly sysopName: string;
  readonly connectedAt: number;
  readonly screenHeight: number;
}

export interface DropFile {
  readonly name: string;
  readonly contents: Buffer;
}

type Fields = readonly (string | number)[];

const CP437 = findEncoding('cp437') as Encoding;
/** Old doors read a line into a buffer of fixed size. */
const MAX_FIELD_LENGTH = 80;
/** Calls have no time limit. These are the most whose seconds fit the 16 bits that old doors keep them in. */
const MINUTES_LEFT = 546;
const MAX_COUNT = 32_767;
const MAX_KILOBYTES = 2 ** 31 - 1;
const SPEED = 57_600;
const DATE = 'MM/DD/YY';
const TIME = 'HH:mm';
const NO_PHONE = '000-000-0000';

/** Done on the bytes, because CP437 stores `→` as the DOS end-of-file mark. */
function asField(value: string | number): string {
  const encoded = encodeText(String(value).replace(/[\p{Cc}\u2028\u2029]/gu, ' '), CP437).toString('latin1');
  return encoded.replace(/[\x00-\x1f\x7f]/g, '?').slice(0, MAX_FIELD_LENGTH);
}

/** The name that ENiGMA½ gives doors, under which they have saved their players. */
function playerName(user: User, name: string = user.username): string {
  return name.replace(/[/?<>\\:*|"]/g, '').replace(/[. ]+$/, '') || `user${user.userId}`;
}

const realName = (user: User): string =>
  playerName(user, user.getProperty(UserProperty.RealName)?.trim() || user.username);

function securityLevel(user: User): number {
  if (user.isSysOp() || user.isGroupMember('sysops')) return 100;
  return user.isGroupMember('users') ? 30 : 10;
}

/** GAP's 52 lines. */
function doorSys({ user, node, sysopName, connectedAt, screenHeight }: DoorCall, port: string): Fields {
  const count = (name: string): number => Math.min(user.getPropertyAsNumber(name), MAX_COUNT);
  const kilobytes = (name: string): number =>
    Math.min(Math.floor(user.getPropertyAsNumber(name) / 1024), MAX_KILOBYTES);
  const lastLogin = moment(Date.parse(user.getProperty(UserProperty.LastLoginTs) ?? '') || connectedAt);
  const born = moment(user.getProperty(UserProperty.Birthdate)?.slice(0, 10) ?? '', 'YYYY-MM-DD', true);
  return Object.values({
    port: `${port}:`,
    speed: SPEED,
    dataBits: 8,
    node,
    lockedSpeed: SPEED,
    screenIsOn: 'Y',
    printerIsOn: 'N',
    pageBellIsOn: 'N',
    callerAlarmIsOn: 'N',
    fullName: realName(user),
    location: user.getProperty(UserProperty.Location) || 'Unknown',
    homePhone: NO_PHONE,
    workPhone: NO_PHONE,
    password: 'NOPE',
    securityLevel: securityLevel(user),
    calls: count(UserProperty.LoginCount),
    lastCallDate: lastLogin.format(DATE),
    secondsLeft: MINUTES_LEFT * 60,
    minutesLeft: MINUTES_LEFT,
    graphics: 'GR',
    pageLength: screenHeight,
    isExpert: 'N',
    conferences: 1,
    conference: 1,
    expiryDate: '12/31/99',
    recordNumber: user.userId,
    protocol: 'Z',
    uploads: count(UserProperty.FileUlTotalCount),
    downloads: count(UserProperty.FileDlTotalCount),
    kilobytesToday: 0,
    kilobytesAllowed: MAX_COUNT,
    birthdate: born.isValid() ? born.format(DATE) : '01/01/70',
    mainFolder: 'X:\\MAIN\\',
    genFolder: 'X:\\GEN\\',
    sysopName,
    alias: playerName(user),
    nextEventTime: '00:00',
    correctsErrors: 'Y',
    hasAnsi: 'Y',
    locksRecords: 'Y',
    colour: 7,
    minutesBanked: 0,
    lastFileScanDate: lastLogin.format(DATE),
    callTime: moment(connectedAt).format(TIME),
    lastCallTime: lastLogin.format(TIME),
    filesAllowed: 9999,
    filesToday: 0,
    kilobytesUploaded: kilobytes(UserProperty.FileUlTotalBytes),
    kilobytesDownloaded: kilobytes(UserProperty.FileDlTotalBytes),
    comment: user.getProperty(UserProperty.UserComment) || 'None',
    doorsOpened: count(UserProperty.DoorRunTotalCount),
    messagesPosted: count(UserProperty.MessagePostCount),
  });
}

type CommType = NonNullable<DoorSettings['commType']>;

/** The caller's socket is never handed over, since it may be carrying SSH. A bridge to `{srvPort}` fills its own in. */
const DOOR32_LINES: Readonly<Record<CommType, { readonly type: number; readonly handle: number }>> = {
  local: { type: 0, handle: 0 },
  serial: { type: 1, handle: 0 },
  socket: { type: 2, handle: -1 },
};

/** Revision 1's 11 lines. */
function door32Sys({ user, node, boardName }: DoorCall, commType: CommType): Fields {
  return Object.values({
    ...DOOR32_LINES[commType],
    speed: 115_200,
    boardName,
    recordNumber: user.userId,
    realName: realName(user),
    alias: playerName(user),
    securityLevel: securityLevel(user),
    minutesLeft: MINUTES_LEFT,
    ansi: 1,
    node,
  });
}

/** RBBS-PC's 13 lines. */
function dorinfoDef(
  { user, boardName, sysopName }: DoorCall,
  port: string,
  repeatFirstName: boolean,
): Fields {
  const split = (name: string): [string, string] => {
    const [first = '', ...rest] = name.split(' ');
    return [first, repeatFirstName ? first : rest.join(' ')];
  };
  const [sysopFirstName, sysopLastName] = split(sysopName);
  const [firstName, lastName] = split(playerName(user));
  return Object.values({
    boardName,
    sysopFirstName,
    sysopLastName,
    port,
    line: `${SPEED} BAUD,N,8,1`,
    network: 0,
    firstName,
    lastName,
    location: user.getProperty(UserProperty.Location) ?? '',
    ansi: 2,
    securityLevel: securityLevel(user),
    minutesLeft: MINUTES_LEFT,
    usesFossil: -1,
  });
}

/** One character names the node. Each node has its own folder, so those past the last can all be 1. */
const NODE_MARKS = '1234567890abcdefghijklmnopqrstuvwxyz';

export function makeDropFile(
  {
    dropFileType,
    repeatFirstName,
    io,
    commType,
  }: Pick<DoorSettings, 'dropFileType' | 'repeatFirstName' | 'io' | 'commType'>,
  call: DoorCall,
): DropFile | undefined {
  const file = (name: string, fields: Fields): DropFile => ({
    name,
    contents: Buffer.from(fields.map((field) => `${asField(field)}\r\n`).join(''), 'latin1'),
  });
  // A DOS door on stdio is still on a port, which DOSEMU joins to the pty. So only the sysop can say that it is not.
  const port = commType === 'local' ? 'COM0' : 'COM1';
  if (dropFileType === 'NONE') return undefined;
  if (dropFileType === 'DOOR') return file('DOOR.SYS', doorSys(call, port));
  if (dropFileType === 'DOOR32')
    return file('door32.sys', door32Sys(call, commType ?? (io === 'socket' ? 'socket' : 'local')));
  return file(`DORINFO${NODE_MARKS[call.node - 1] ?? 1}.DEF`, dorinfoDef(call, port, repeatFirstName));
}
