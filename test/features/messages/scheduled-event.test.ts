import { expect, test } from 'vitest';
import { selectMessages } from '../../../core/features/messages/rows.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { startBoard, stillMenu, writeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

const POST = '@method:mods/message_post_evt/message_post_evt.js:messagePostEvent';
const HOUR = 3_600_000;

const boardWith = (events, files = {}, rest = {}) => ({
  menus: { home: stillMenu('home') },
  art: { home: 'home' },
  config: {
    general: { boardName: 'Attic' },
    messageConferences: { local: { areas: { general: {}, adverts: {} } } },
    eventScheduler: { events, ...rest },
  },
  files: { 'advert.txt': 'Call %BN, says {from}.', ...files },
});

const stored = ({ board }) => selectMessages(board.storage.board, '1', []);
const summary = async (running) =>
  (await stored(running)).map(({ areaTag, body }) => `${areaTag}: ${body}`).sort();

test('the built-in post goes to each area at each due time, from the sysop', async () => {
  const advert = { schedule: 'every 1 hours', action: POST, args: ['general,adverts', 'advert.txt'] };
  const running = await startBoard(boardWith({ advert }));
  await running.addUser('Ada');
  await running.clock.advance(HOUR);
  const once = ['adverts: Call Attic, says Ada.', 'general: Call Attic, says Ada.'];
  await eventually(async () => expect(await summary(running)).toEqual(once));
  await eventually(() =>
    expect(running.board.scheduler.list().some(({ status }) => status === 'running')).toBe(false),
  );
  await running.clock.advance(HOUR);
  await eventually(async () => expect(await stored(running)).toHaveLength(4));
});

test("a board's own posting mod wins, and its retry reaches only the areas that it missed", async () => {
  const mod = `
    const Message = require('../../core/message.js');
    const { persistMessage } = require('../../core/message_area.js');
    let tries = 0;
    const post = (areaTag, done) =>
      persistMessage(new Message({ areaTag, fromUserName: 'Mod', subject: 'S', message: 'try ' + tries }), done);
    exports.messagePostEvent = (args, cb) => {
      tries++;
      post('general', (err) => (err || tries === 1 ? cb(err ?? new Error('the disk hiccuped')) : post('adverts', cb)));
    };`;
  const advert = { schedule: 'every 1 hours', action: POST, args: ['general,adverts', 'advert.txt'] };
  const running = await startBoard(
    boardWith({ advert }, { 'mods/message_post_evt/message_post_evt.js': mod }),
  );
  await running.clock.advance(HOUR);
  await eventually(async () => {
    await running.clock.advance(1000);
    expect(await summary(running)).toEqual(['adverts: try 2', 'general: try 1']);
  });
});

test('a post to an unknown area gets a warning with its line, and the board still loads', () => {
  const advert = { schedule: 'every 1 hours', action: POST, args: ['genral', 'advert.txt'] };
  expect(loadSetup(writeBoard(boardWith({ advert })), {}).diagnostics).toMatchObject([
    {
      severity: 'warning',
      file: expect.stringContaining('config.hjson'),
      message: expect.stringMatching(/"advert".*genral.*general/),
    },
  ]);
});

test.each([
  [{}, 1],
  [{ to: 'sysop' }, 1],
  [{ to: 'bo' }, 2],
])('the alert %j arrives as private mail for user %d', async (alert, toUserId) => {
  const broken = { schedule: 'every 1 hours', action: '@method:broken.js:run' };
  const files = { 'broken.js': "exports.run = async () => { throw new Error('no ink'); };" };
  const running = await startBoard(boardWith({ broken }, files, { alert }));
  await running.addUser('Ada');
  await running.addUser('Bo');
  await running.clock.advance(HOUR);
  await eventually(async () =>
    expect(await stored(running)).toMatchObject([
      {
        areaTag: 'private_mail',
        toUserId,
        subject: 'Scheduled event "broken" has failed',
        body: expect.stringContaining('no ink'),
      },
    ]),
  );
});
