// Starts processes.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { createTransport } from 'nodemailer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HOUR, MINUTE } from '../../core/base/runtime/durations.ts';
import { selectMessages } from '../../core/features/messages/rows.ts';
import { startBoard } from '../support/board.ts';
import { eventually } from '../support/caller.ts';
import { machine } from './rig.ts';

vi.mock('nodemailer', { spy: true });

async function smtpServer() {
  const state = { messages: [], refuse: false };
  const server = createServer(async (socket) => {
    socket.on('error', () => {}).write('220 test\r\n');
    let message = '';
    let inData = false;
    for await (const line of createInterface({ input: socket, crlfDelay: Number.POSITIVE_INFINITY })) {
      message += `${line}\n`;
      if (inData && line !== '.') continue;
      if (inData) state.messages.push(message);
      inData = line === 'DATA';
      socket.write(
        inData ? '354 go\r\n' : line.startsWith('MAIL') && state.refuse ? '451 busy\r\n' : '250 ok\r\n',
      );
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const transport = { host: '127.0.0.1', port: server.address().port, auth: { user: 'op', pass: 'hunter2' } };
  return Object.assign(state, { email: { transport, defaultFrom: 'board@example.org' } });
}

test('a failing command and its recovery are mailed, and a refused message is tried again', async () => {
  const smtp = await smtpServer();
  const board = machine({ email: smtp.email });
  const event = {
    interval: 'never',
    action: 'echo no answer; test $(ls | wc -l) -ge 3 || ! mktemp ./XXXXXX',
  };
  const scheduler = await board.start({
    events: { ping: { ...event, alert: { after: 2, to: 'op@example.org' } } },
  });
  smtp.refuse = true;
  await scheduler.runNow('ping');
  await scheduler.runNow('ping');
  await eventually(() =>
    expect(board.logged.map(({ message }) => message)).toContain('Cannot send an alert'),
  );
  smtp.refuse = false;
  await scheduler.runNow('ping');
  await scheduler.runNow('ping');
  await scheduler.stop();

  expect(smtp.messages).toEqual([
    expect.stringMatching(
      /FROM:<board@example.org>.*TO:<op@example.org>.*"ping" has failed 3 times in a row.*Exit status 1.*no answer/s,
    ),
    expect.stringMatching(/"ping" has recovered/),
  ]);
  expect(JSON.stringify(board.logged)).not.toContain('hunter2');
});

test('alerts come after so many failures, no more often than repeat, and once on recovery', async () => {
  const sent = [];
  let healthy = false;
  const send = async ({ kind }) =>
    void sent.push(`${new Date(board.clock.now()).toISOString().slice(11, 16)} ${kind}`);
  const board = machine({
    methods: { check: () => healthy || JSON.parse('') },
    defaultUser: 'op',
    alertChannels: [{ accepts: (to) => to === 'op', send }],
  });
  const alert = { after: 3, repeat: '1 hour' };
  const settings = { events: { a: { interval: '10 minutes', action: '@method:m.js:check', alert } } };
  await board.start(settings);
  await board.pass(HOUR);
  board.crash();
  await board.start(settings);
  for (const state of [false, true, false, true]) {
    healthy = state;
    await board.pass(state ? 10 * MINUTE : 30 * MINUTE);
  }
  expect(sent).toEqual(['12:20 failing', '13:20 failing', '13:40 recovered']);
});

test('a recipient who does not exist costs the others no alert, and brings them no second one', async () => {
  const alert = { to: ['Ada', 'Gone', 'Bo'] };
  const { board, addUser, errors } = await startBoard({
    config: { eventScheduler: { events: { a: { interval: 'never', action: 'exit 1', alert } } } },
  });
  for (const name of ['Ada', 'Bo']) await addUser(name);
  await board.scheduler.runNow('a');
  await eventually(() => expect(errors()).toEqual(['Cannot send an alert']));
  await board.scheduler.runNow('a');
  await board.scheduler.stop();
  expect(await selectMessages(board.storage.board, '1 ORDER BY m.id', [])).toMatchObject([
    { to: 'Ada' },
    { to: 'Bo' },
  ]);
});

test('a transport that is a URL works, with the time limits of any other', async () => {
  const smtp = await smtpServer();
  const board = machine({ email: { transport: `smtp://127.0.0.1:${smtp.email.transport.port}` } });
  const event = { interval: 'never', action: 'exit 1', alert: { to: 'op@example.org' } };
  const scheduler = await board.start({ events: { a: event } });
  await scheduler.runNow('a');
  await eventually(() => expect(smtp.messages).toHaveLength(1));
  expect(vi.mocked(createTransport).mock.results.at(-1).value.options).toMatchObject({
    greetingTimeout: 15_000,
  });
});
