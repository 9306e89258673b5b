// A caller whose terminal hands the line to `sz` or `rz` when ZMODEM starts, as SyncTERM does.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import ssh2 from 'ssh2';
import { expect, onTestFinished } from 'vitest';
import { PASSWORD } from '../../../support/board.ts';
import { Caller, eventually } from '../../../support/caller.ts';
import { startProgram } from './programs.ts';

const doubled = (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('\xff', '\xff\xff'), 'latin1');

function createUndoubler() {
  let isPending = false;
  return (bytes) =>
    bytes.filter((byte) => {
      isPending = byte === 0xff && !isPending;
      return !isPending;
    });
}

async function openShell(port, username) {
  const client = new ssh2.Client().on('error', () => {});
  onTestFinished(() => client.destroy());
  await once(client.connect({ host: '127.0.0.1', port, username, password: PASSWORD }), 'ready');
  const pty = { term: 'syncterm', cols: 80, rows: 24 };
  return new Promise((resolve, reject) =>
    client.shell(pty, (error, shell) => (error ? reject(error) : resolve(shell))),
  );
}

/** With `sshUser`, the call is over SSH. */
export async function callWithZmodem(running, { sshUser } = {}) {
  const board = sshUser ? await openShell(running.sshPort, sshUser) : connect(running.port, '127.0.0.1');
  const { traffic } = running.board.nodes;
  const same = (bytes) => bytes;
  let divert = null;
  const relay = createServer((screen) => {
    screen.on('error', () => {}).on('close', () => board.destroy());
    screen.on('data', (bytes) => board.write(bytes));
    board.on('error', () => {});
    board.on('data', (bytes) => divert?.(bytes) || screen.write(sshUser ? doubled(bytes) : bytes));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  const caller = new Caller(relay.address().port, { rows: 24 });

  /** Presses the keys that start a transfer, and runs the program. `cutOff` is called after `cutAfter` bytes. */
  caller.transfer = (keys, command, folder, { cutAfter = Number.POSITIVE_INFINITY, cutOff } = {}) =>
    new Promise((resolve) => {
      const [pack, unpack] = sshUser ? [same, same] : [doubled, createUndoubler()];
      let child = null;
      let passed = 0;
      let dueAtBoard = 0;
      const count = ({ length }) => {
        passed += length;
        if (passed < cutAfter || child.killed) return;
        child.kill('SIGKILL');
        child.stdout.destroy();
        cutOff();
      };
      divert = (bytes) => {
        if (!child && bytes.includes('*\x18B0')) {
          child = startProgram(command, folder);
          dueAtBoard = traffic.received;
          child.stdout.on('data', (sent) => {
            dueAtBoard += sent.length;
            board.write(pack(sent));
            count(sent);
          });
          child.on('close', (code) => {
            divert = null;
            // The fake clock must not call the line quiet while bytes are still on their way.
            const hasArrived = () => child.killed || board.destroyed || traffic.received >= dueAtBoard;
            resolve(eventually(() => expect(hasArrived()).toBe(true)).then(() => code));
          });
        }
        child?.stdin.write(unpack(bytes));
        if (child) count(bytes);
        return child !== null;
      };
      caller.press(keys);
    });
  caller.cancel = () => board.write(Buffer.alloc(20, 0x18));
  return caller;
}
