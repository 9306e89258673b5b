import { connect } from 'node:net';
import iconv from 'iconv-lite';
import { expect, onTestFinished, vi } from 'vitest';
import { Emulator } from './emulator.ts';

export const TERMINALS = ['syncterm', 'xterm'];

const SHARED_KEYS = {
  enter: '\r',
  tab: '\t',
  'shift+tab': '\x1b[Z',
  esc: '\x1b',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
};
const PC_KEYS = {
  backspace: '\b',
  delete: '\x7f',
  end: '\x1b[K',
  pgup: '\x1b[V',
  pgdn: '\x1b[U',
  insert: '\x1b[@',
};
const UNIX_KEYS = {
  backspace: '\x7f',
  delete: '\x1b[3~',
  end: '\x1b[F',
  pgup: '\x1b[5~',
  pgdn: '\x1b[6~',
  insert: '\x1b[2~',
};

// Latin-1 strings, one character a byte.
const COMMAND = /\xff(?:\xfa.*?\xff\xf0|[\xfb-\xfe].|\xff)/gs;
const DO_TERMINAL_TYPE = '\xff\xfd\x18';
const DO_WINDOW_SIZE = '\xff\xfd\x1f';
const SEND_TERMINAL_TYPE = '\xff\xfa\x18\x01\xff\xf0';

export const eventually = (check) =>
  vi.waitFor(check, { timeout: Number(process.env.LIGHTBAR_TEST_WAIT_MS ?? 15_000), interval: 5 });

/** A telnet caller on a real socket. */
export class Caller {
  closed = false;
  /** Everything received, without telnet commands, one character a byte. */
  received = '';
  bytesSent = 0;

  /** `terminal: ''` answers no negotiation. `afterEscape` lets a fake clock end a lone Escape. */
  constructor(
    port,
    { terminal = 'syncterm', encoding, cols = 80, rows = 25, answers = true, afterEscape } = {},
  ) {
    this.terminal = terminal;
    this.afterEscape = afterEscape;
    this.encoding = encoding ?? (terminal.startsWith('xterm') ? 'utf8' : 'cp437');
    const reply = (text) => answers && this.send(text);
    this.screen = new Emulator({ encoding: this.encoding, cols, rows, reply });
    this.socket = connect({ host: '127.0.0.1', port, noDelay: true });
    this.socket.on('data', (chunk) => {
      const data = chunk.toString('latin1').replace(COMMAND, (command) => this.#negotiate(command));
      this.received += data;
      this.screen.write(Buffer.from(data, 'latin1'));
    });
    this.socket.on('error', () => {});
    this.socket.on('close', () => {
      this.closed = true;
    });
    onTestFinished(() => this.hangUp());
  }

  #negotiate(command) {
    if (command === '\xff\xff') return '\xff';
    if (!this.terminal) return '';
    if (command === DO_TERMINAL_TYPE) this.socket.write('\xff\xfb\x18', 'latin1');
    if (command === SEND_TERMINAL_TYPE) this.socket.write(`\xff\xfa\x18\0${this.terminal}\xff\xf0`, 'latin1');
    if (command === DO_WINDOW_SIZE) {
      this.socket.write('\xff\xfb\x1f', 'latin1');
      this.resize(this.screen.term.cols, this.screen.term.rows);
    }
    return '';
  }

  resize(cols, rows) {
    this.screen.term.resize(cols, rows);
    this.socket.write(Buffer.from([255, 250, 31, cols >> 8, cols & 255, rows >> 8, rows & 255, 255, 240]));
  }

  send(text) {
    const bytes = iconv.encode(text, this.encoding);
    this.bytesSent += bytes.length;
    this.socket.write(bytes);
  }

  /** Types text with named keys in it, all in one packet: `Ada{tab}{left*3}{ctrl+y}`. */
  async press(keys) {
    const named = { ...SHARED_KEYS, ...(this.terminal.startsWith('xterm') ? UNIX_KEYS : PC_KEYS) };
    const expand = (whole, name, times = 1) => {
      const sequence = name.startsWith('ctrl+') ? String.fromCharCode(name.charCodeAt(5) - 96) : named[name];
      return sequence?.repeat(Number(times)) ?? whole;
    };
    for (const part of keys.split(/(?<=\{esc\})/)) {
      const send = () => this.send(part.replace(/\{([a-z+]+)(?:\*(\d+))?\}/g, expand));
      if (part.endsWith('{esc}') && this.afterEscape) await this.afterEscape(send);
      else send();
    }
  }

  /** Waits until the screen holds some text, or matches a pattern. */
  async sees(wanted) {
    await eventually(() => expect(this.screen.text()).toMatch(wanted));
  }

  /** Waits until the screen is exactly these rows. */
  async seesRows(...rows) {
    await eventually(() => expect(this.screen.rows()).toEqual(rows));
  }

  async isHungUp() {
    await eventually(() => expect(this.closed).toBe(true));
    await this.screen.settled();
  }

  hangUp() {
    this.socket.destroy();
  }
}
