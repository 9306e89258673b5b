// The other end of a session, played a frame at a time.
import { createHmac } from 'node:crypto';
import { connect } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';
import { commandFrame, dataFrame, FrameReader } from '../../../core/features/ftn/binkp/frames.ts';
import { serve, WAIT } from './binkp-system.ts';

export function play(socket) {
  const reader = new FrameReader();
  const frames = [];
  let taken = 0;
  socket.on('error', () => {}).on('data', (chunk) => frames.push(...reader.push(chunk)));
  onTestFinished(() => socket.destroy());
  const peer = {
    socket,
    frames,
    send: (command, text) => socket.write(commandFrame(command, text)),
    data: (content) => socket.write(dataFrame(Buffer.from(content))),

    /** Skips to the next command of this type, and gives its argument. */
    hear: (type) =>
      vi.waitFor(() => {
        const at = frames.findIndex((frame, index) => index >= taken && frame.type === type);
        expect(at, `M_${type} among ${frames.slice(-20).map((frame) => frame.type)}`).not.toBe(-1);
        taken = at + 1;
        return frames[at].text;
      }, WAIT),

    file(name, content) {
      peer.send('FILE', `${name} ${content.length} 1000 0`);
      peer.data(content);
    },

    /** Sends the address and, by CRAM-MD5, the password. */
    async logIn(addresses = '999:1/1@testnet', password = 'SAMPLE') {
      const challenge = Buffer.from((await peer.hear('NUL')).replace('OPT CRAM-MD5-', ''), 'hex');
      peer.send('ADR', addresses);
      peer.send(
        'PWD',
        password ? `CRAM-MD5-${createHmac('md5', password).update(challenge).digest('hex')}` : '-',
      );
      return peer;
    },
  };
  return peer;
}

export async function callBoard(board) {
  return play(connect({ host: '127.0.0.1', port: await board.listen() }));
}

/** Has the board call the hub, played here. `result` is that of its poll. */
export async function answerBoard(board, address, settings) {
  let answer: (peer: unknown) => void;
  const answered = new Promise((resolve) => {
    answer = resolve;
  });
  board.linkTo(await serve((socket) => answer(play(socket))), settings);
  const result = board.mailer.poll(address);
  return { peer: await answered, result };
}
