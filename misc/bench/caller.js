// A caller that answers as SyncTERM at 80x25 does. It is kept light, as it shares the machine with the board.
import { connect } from 'node:net';

export const PATIENCE_MS = 120_000;

const ANSWERS = [
  ['\xff\xfd\x18', '\xff\xfb\x18'],
  ['\xff\xfa\x18\x01', '\xff\xfa\x18\x00syncterm\xff\xf0'],
  ['\xff\xfd\x1f', '\xff\xfb\x1f\xff\xfa\x1f\x00\x50\x00\x19\xff\xf0'],
  ['\xff\xfd\x27', '\xff\xfc\x27'],
  ['\x1b[6n', '\x1b[25;80R'],
  ['\x1b[255n', '\x1b[25;80R'],
  ['\x1b[0c', '\x1b[=67;84;101;114;109;1;312c'],
];
const ESCAPE_SEQUENCE = /\x1b\[[\d;?= ]*[A-Za-z]/g;
const readBuffer = Buffer.alloc(65_536);

export class Caller {
  bytes = 0;
  patienceMs = PATIENCE_MS;
  /** While set, it is told of each answer, and the answer is not read. */
  onAnswer;
  #line;
  #text = '';
  #waiting;

  static overTelnet({ host, port }) {
    const caller = new Caller();
    const onread = { buffer: readBuffer, callback: (length) => caller.#receive(readBuffer, length) };
    caller.#use(connect({ host, port, noDelay: true, onread }));
    return caller;
  }

  static async overSsh({ host, sshPort }, { username, password }) {
    const { default: ssh2 } = await import('ssh2');
    const [caller, client] = [new Caller(), new ssh2.Client()];
    const shell = await new Promise((resolve, reject) => {
      const terminal = { term: 'syncterm', cols: 80, rows: 25 };
      client
        .on('error', reject)
        .on('ready', () =>
          client.shell(terminal, (error, stream) => (error ? reject(error) : resolve(stream))),
        )
        .connect({ host, port: sshPort, username, password, readyTimeout: PATIENCE_MS })
        .setNoDelay(true);
    });
    caller.#use(shell.on('data', (data) => caller.#receive(data, data.length)));
    caller.hangUp = () => client.destroy();
    return caller;
  }

  send(keys) {
    this.#line.write(keys, 'latin1');
  }

  /** Gives what matched, once the text that follows these keys matches `wanted`. */
  press(keys, wanted) {
    this.#text = '';
    if (keys) this.send(keys);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () =>
          this.#settle(new Error(`No ${wanted} came, but ${JSON.stringify(this.#plainText.slice(-200))}`)),
        this.patienceMs,
      );
      this.#waiting = { wanted, resolve, reject, timer };
    });
  }

  hangUp() {
    this.#line.destroy();
  }

  get #plainText() {
    return this.#text.replace(ESCAPE_SEQUENCE, '');
  }

  #use(line) {
    this.#line = line.on('error', () => {}).on('close', () => this.#settle(new Error('The board hung up')));
  }

  #receive(buffer, length) {
    this.bytes += length;
    if (this.onAnswer) return void this.onAnswer();
    const data = buffer.toString('latin1', 0, length);
    for (const [question, answer] of ANSWERS) if (data.includes(question)) this.send(answer);
    if (!this.#waiting) return;
    this.#text += data;
    const match = this.#waiting.wanted.exec(this.#plainText);
    if (match) this.#settle(match[0]);
  }

  #settle(outcome) {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    clearTimeout(waiting?.timer);
    if (outcome instanceof Error) waiting?.reject(outcome);
    else waiting?.resolve(outcome);
  }
}
