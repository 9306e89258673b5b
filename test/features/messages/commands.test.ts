import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PASSWORD, writeHomeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar, startProcess } from '../../support/cli.ts';
import { freePort } from '../../support/ports.ts';
import { writeFiles } from '../../support/scratch.ts';

const SLOW = { timeout: 120_000 };

const inNetwork = (binkp) => ({
  messageNetworks: {
    ftn: {
      networks: { net: { localAddress: '999:1/100' } },
      areas: { general: { network: 'net', tag: 'GEN', uplinks: ['999:1/1'] } },
    },
  },
  scannerTossers: { ftn_bso: { nodes: { '999:1/1': {} }, binkp } },
});

function makeBoard(config = {}, files = {}) {
  const folder = writeHomeBoard({
    config: { messageConferences: { local: { areas: { general: {} } } }, ...config },
    files,
  });
  const run = (line, input) => lightbar([...line, '--board', folder], { cwd: folder, input: input ?? '' });
  return {
    folder,
    run,
    list: async (...line) => JSON.parse((await run(['messages', 'list', ...line, '--json'])).out),
  };
}

test('messages are posted and listed, with the board stopped and running', SLOW, async () => {
  const { folder, run, list } = makeBoard({}, { 'art.ans': Buffer.from('\xdb\xdb\xb0 blocks', 'latin1') });
  expect(await list('general')).toEqual([]);
  await run(['user', 'add', 'Ada', '--password-stdin'], PASSWORD);
  expect(await run(['messages', 'post', 'general', '--subject', 'One'], 'Grüße\r\n')).toMatchObject({
    code: 0,
    out: 'Posted message 1 to general.\n',
  });
  await startProcess(folder);
  await run(['messages', 'post', 'general', '--subject', 'Two\x1b[2J', '--from', 'Bot', '--file', 'art.ans']);
  await run(['messages', 'post', 'private_mail', '--subject', 'Psst', '--to', 'ada', '--body', 'Yours']);

  expect(await list('general')).toMatchObject([
    {
      from: 'Ada',
      to: 'All',
      subject: 'One',
      body: expect.stringMatching(/^Grüße\n?$/),
      date: expect.stringMatching(/^\d{4}-.*Z$/),
    },
    { from: 'Bot', body: '██░ blocks', meta: { System: { explicit_encoding: 'cp437' } } },
  ]);
  expect(await list('private_mail')).toMatchObject([{ to: 'Ada', body: 'Yours' }]);
  expect((await run(['messages', 'list', 'general', '--last', '1'])).out).toMatch(
    /^ +2 {2}\d{4}-\d\d-\d\d \d\d:\d\d {2}Bot +All +Two[^\x1b\n]*\n$/,
  );
});

test('a list that cannot be written fails, unless its reader has merely left', SLOW, async (context) => {
  if (!existsSync('/dev/full')) context.skip('needs /dev/full');
  const { folder, run } = makeBoard();
  await run(['messages', 'post', 'general', '--subject', 'S', '--body', 'B']);
  const list = [LIGHTBAR, 'messages', 'list', 'general', '--json', '--board', folder];
  const full = launch('sh', ['-c', '"$@" > /dev/full', 'sh', process.execPath, ...list]);
  const unread = launch(process.execPath, list);
  unread.child.stdout.destroy();
  expect(await full.finished).toMatchObject({ code: 1, err: expect.stringMatching(/cut short.*ENOSPC/) });
  expect(await unread.finished).toMatchObject({ code: 0, err: '' });
});

test.each([
  [['messages', 'list', 'genral'], /genral.*general/],
  [['messages', 'list', 'private_mail', '--user', 'Nobody'], /no user "Nobody"/],
  [['messages', 'post', 'general', '--subject', 'S'], /empty/],
  [['messages', 'post', 'private_mail', '--subject', 'S', '--body', 'B'], /needs --to/],
  [['mail', 'toss'], /in no network/],
])('%j fails and says why', SLOW, async (line, why) => {
  expect(await makeBoard().run(line)).toMatchObject({ code: 1, err: expect.stringMatching(why) });
});

test('a running board exports at once what the command posts', SLOW, async () => {
  const { folder, run } = makeBoard(inNetwork({}));
  await startProcess(folder);
  await eventually(async () => expect((await run(['events', 'history', 'mailExport'])).out).toContain('ok'));
  await run(['messages', 'post', 'general', '--subject', 'S', '--body', 'B']);
  await eventually(() => expect(existsSync(join(folder, 'mail/ftn_out/outbound/00010001.clo'))).toBe(true));
});

test('mail toss rejects a packet that has just arrived cut short', SLOW, async () => {
  const { folder, run } = makeBoard(inNetwork({}));
  writeFiles(folder, { 'mail/ftn_secin/00000001.pkt': Buffer.alloc(20) });
  expect(JSON.parse((await run(['mail', 'toss', '--json'])).out)).toMatchObject({
    rejected: [{}],
    unfinished: [],
  });
});

test('mail status shows what waits, a call that failed and what was rejected', SLOW, async () => {
  const { run } = makeBoard(
    inNetwork({ nodes: { '999:1/1': { host: '127.0.0.1', port: await freePort() } } }),
    { 'mail/ftn_secin/00000001.pkt': 'x'.repeat(200) },
  );
  await run(['mail', 'scan']);
  await run(['messages', 'post', 'general', '--subject', 'S', '--body', 'B']);
  expect((await run(['mail', 'status'])).out).toMatch(
    /Not yet exported\n {2}general: 1 message for .*In the inbound\n.*00000001.pkt/s,
  );

  const polled = await run(['mail', 'poll']);
  expect(polled).toMatchObject({
    code: 1,
    out: expect.stringMatching(/Exported 1 echomail.*The call to 999:1\/1 failed.*Rejected .*00000001.pkt/s),
  });
  expect((await run(['mail', 'status'])).out).toMatch(
    /999:1\/1: 1 file .* waiting for .*1 failed session.*Rejected\n.*00000001.pkt: \w/s,
  );
  expect(JSON.parse((await run(['mail', 'status', '--json'])).out)).toMatchObject({
    links: [{ address: '999:1/1', files: [{}] }],
    rejected: [{}],
  });
});

test('a missing --file is called a file', SLOW, async () => {
  const { err } = await makeBoard().run([
    'messages',
    'post',
    'general',
    '--subject',
    'One',
    '--file',
    'nope',
  ]);
  expect(err).toMatch(/^The file \S*nope does not exist/);
});
