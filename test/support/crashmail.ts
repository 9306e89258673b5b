// Debian's CrashMail II as another system. Its folders suit binkd: give that `inbound` and `outbound`.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { scratchFolder } from './scratch.ts';

/** For `needPrograms`. */
export const CRASHMAIL_PROGRAMS = ['crashmail', 'crashwrite', 'zip', 'unzip'];

// FTS-0001 B.1: a stored message.
function readStoredMessage(path) {
  const bytes = readFileSync(path);
  const field = (start, end) => bytes.toString('latin1', start, end).split('\0')[0];
  const text = field(190);
  return {
    from: field(0, 36),
    to: field(36, 72),
    subject: field(72, 144),
    date: field(144, 164),
    text,
    msgId: /\x01MSGID: ([^\r]+)/.exec(text)?.[1],
  };
}

export class CrashMail {
  #written = 0;

  /**
   * `links` maps an address to `{password, zip}`. `areas` maps an echo tag to the links that get it.
   * `routes` maps a CrashMail pattern to the next hop; netmail to a link goes straight there.
   */
  constructor({ address, links, areas = {}, routes = {}, folder = scratchFolder() }) {
    this.address = address;
    this.folder = folder;
    this.inbound = join(folder, 'in');
    this.outbound = join(folder, 'out');
    this.prefs = join(folder, 'crashmail.prefs');
    const made = (...names) => {
      mkdirSync(join(folder, ...names), { recursive: true });
      return `"${join(folder, ...names)}"`;
    };
    const lines = [
      'SYSOP "Hub Keeper"',
      `LOGFILE "${join(folder, 'log')}"`,
      'LOGLEVEL 3',
      `DUPEFILE "${join(folder, 'dupes')}" 10000`,
      'DUPEMODE KILL',
      'LOOPMODE LOG+BAD',
      `DEFAULTZONE ${Number.parseInt(address, 10)}`,
      `INBOUND ${made('in')}`,
      `OUTBOUND ${made('out')}`,
      `TEMPDIR ${made('temp')}`,
      `CREATEPKTDIR ${made('temp')}`,
      `PACKETDIR ${made('packets')}`,
      `STATSFILE "${join(folder, 'stats')}"`,
      ...['FORCEINTL', 'CHECKSEENBY', 'CHECKPKTDEST', 'IMPORTSEENBY', 'WEEKDAYNAMING'],
      'PACKER "ZIP" "zip -qj %a %f" "unzip -qj %a" "PK"',
      `AKA ${address}`,
      ...Object.entries(links).map(([link, { zip, password = '' }]) => {
        return `NODE ${link} "${zip ? 'ZIP' : ''}" "${password}"`;
      }),
      ...Object.keys(links).map((link) => `ROUTE "${link}" "${link}" ${address}`),
      ...Object.entries(routes).map(([pattern, hop]) => `ROUTE "${pattern}" "${hop}" ${address}`),
      `NETMAIL "NETMAIL" ${address} MSG ${made('areas', 'NETMAIL')}`,
      `AREA "BAD" ${address} MSG ${made('areas', 'BAD')}`,
      ...Object.entries(areas).flatMap(([tag, readers]) => [
        `AREA "${tag}" ${address} MSG ${made('areas', tag)}`,
        `EXPORT ${readers.join(' ')}`,
      ]),
    ];
    writeFileSync(this.prefs, `${lines.join('\n')}\n`);
  }

  async #run(...args) {
    const { stdout } = await promisify(execFile)('crashmail', ['SETTINGS', this.prefs, ...args], {
      cwd: this.folder,
      encoding: 'latin1',
    });
    const count = (label) => Number(new RegExp(`${label}[a-z ]*: +(\\d+)`).exec(stdout)?.[1] ?? 0);
    return {
      read: count('Read'),
      imported: count('Imported'),
      routed: count('Routed'),
      bad: count('Bad'),
      duplicates: count('Duplicate'),
      /** Files that it would not or could not toss. */
      leftInInbound: readdirSync(this.inbound),
      output: stdout,
    };
  }

  /** Tosses its inbound, and gives its counts. */
  toss() {
    return this.#run('TOSS');
  }

  /**
   * Writes a message on this system and packs it for its links: echomail with `area`, netmail with
   * `toAddress`. `text` may be a Buffer and may hold control lines. Gives the MSGID.
   */
  async post({ area, toAddress, from = 'Hub Keeper', to = 'All', subject, text, replyTo }) {
    const drafts = join(this.folder, 'drafts');
    const textFile = join(this.folder, 'draft.txt');
    mkdirSync(drafts, { recursive: true });
    // crashwrite's own MSGIDs come from the clock, so it would wait a second for each.
    const msgId = `${this.address} ${(++this.#written).toString(16).padStart(8, '0')}`;
    const kludges = `\x01MSGID: ${msgId}\n${replyTo ? `\x01REPLY: ${replyTo}\n` : ''}`;
    writeFileSync(textFile, Buffer.concat([kludges, text, '\n'].map((part) => Buffer.from(part))));
    await promisify(execFile)('crashwrite', [
      ...['DIR', drafts, 'TEXT', textFile, 'NOMSGID', 'SUBJECT', subject],
      ...['FROMNAME', from, 'FROMADDR', this.address, 'TONAME', to, 'TOADDR', toAddress ?? this.address],
      ...['PKTFROMADDR', this.address, 'PKTTOADDR', this.address],
      ...(area ? ['AREA', area, 'ORIGIN', 'The Hub'] : []),
    ]);
    const { bad, read, output } = await this.#run('TOSSDIR', drafts, 'NOSECURITY');
    if (bad > 0 || read !== 1) throw new Error(`CrashMail did not take the message:\n${output}`);
    return msgId;
  }

  /** What it has imported into an echo, `NETMAIL` or `BAD`, oldest first. Text is one character a byte. */
  messages(tag) {
    const folder = join(this.folder, 'areas', tag);
    return readdirSync(folder)
      .filter((name) => /^\d+\.msg$/i.test(name))
      .sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10))
      .map((name) => readStoredMessage(join(folder, name)));
  }
}

let carried = 0;

/**
 * Does a mailer's work without a line: moves what an outbound folder holds for `address` into `inbound`,
 * and gives the names that arrived. It takes no busy flag.
 */
export function carryMail(outbound, address, inbound) {
  const [net, node, point] = /:(\d+)\/(\d+)(?:\.(\d+))?/.exec(address).slice(1).map(Number);
  const hex = (value, digits) => value.toString(16).padStart(digits, '0');
  const stem = join(outbound, `${hex(net, 4)}${hex(node, 4)}${point ? `.pnt/${hex(point, 8)}` : ''}`);
  const arrived = [];
  const deliver = (path, name) => {
    mkdirSync(inbound, { recursive: true });
    writeFileSync(join(inbound, name), readFileSync(path), { flag: 'wx' });
    arrived.push(name);
  };
  for (const name of existsSync(dirname(stem)) ? readdirSync(dirname(stem)) : []) {
    const path = join(dirname(stem), name);
    const [, named, kind] = /^(.*)\.[a-z](ut|lo)$/.exec(name.toLowerCase()) ?? [];
    if (named !== basename(stem)) continue;
    if (kind === 'ut') deliver(path, `${hex(++carried, 8)}.pkt`);
    for (const line of kind === 'lo' ? readFileSync(path, 'utf8').split(/\r?\n/) : []) {
      const [, directive, file] = /^([#^~]?)(.*)$/.exec(line);
      if (directive === '~' || !existsSync(file)) continue;
      deliver(file, basename(file));
      if (directive === '^') rmSync(file);
      if (directive === '#') writeFileSync(file, '');
    }
    rmSync(path);
  }
  return arrived;
}
