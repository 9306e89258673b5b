import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { HOUR, MINUTE } from '../../core/runtime/durations.ts';
import { machine, until } from './rig.ts';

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
  await until(() => expect(board.logged.map(({ message }) => message)).toContain('Cannot send an alert'));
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
    email: { transport: {} },
    alertChannels: [{ accepts: (to) => to === 'op', send }],
  });
  const alert = { after: 3, repeat: '1 hour', to: 'op@example.org' };
  const plan = board.plan;
  // Settings take only e-mail addresses, so the plan is pointed at the other channel.
  board.plan = (settings) => {
    const made = plan(settings);
    return {
      ...made,
      events: made.events.map((event) => ({ ...event, alert: { ...event.alert, to: ['op'] } })),
    };
  };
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
