import { expect, test } from 'vitest';
import { formatReport } from '../../../core/engine/import/report.ts';
import { readBbses } from '../../../core/features/community/bbs-store.ts';
import { LOGIN_ART, logInAs, loginMenu, PASSWORD, startBoard } from '../../support/board.ts';
import {
  ADA_AND_BO,
  alter,
  movedIn,
  openData,
  passwordProperties,
  quietly,
  runImport,
  WALL,
  WHEN,
  writeOldBoard,
} from './old-board.ts';

const NEWER = { iterations: 210_000, digest: 'sha512', keyLen: 64, saltLen: 32 };
const hashOf = async (database, id) =>
  (await database.get('SELECT password_hash AS hash FROM users WHERE id = ?', [id])).hash;

test('accounts keep their ids, groups and properties, and hashes are not among those', async () => {
  const kept = {
    real_name: 'Bo Marsh',
    ssh_public_key: 'ssh-ed25519 AAAA bo',
    auth_factor2_otp_backup: '["a"]',
    sex: '',
  };
  const { users, report } = await movedIn({
    users: [
      ADA_AND_BO[0],
      { id: 5, name: 'Bo Diddle', groups: ['users', 'elite'], properties: { ...kept, unset: null } },
    ],
    rows: { user_group_member: [['users', 9]] },
  });
  const bo = await users.byName('bo diddle');
  expect([bo.userId, bo.groups]).toEqual([5, ['users', 'elite']]);
  expect({ ...bo.properties }).toEqual({ ...kept, account_status: '2' });
  expect(report.leftOut).toMatchObject([{ what: 'group memberships', count: 1, examples: ['user 9'] }]);
  expect((await users.create({ username: 'Cy', password: PASSWORD, trusted: false })).userId).toBe(6);
});

test.each([
  ['SHA-1', undefined],
  ['SHA-512', NEWER],
])('a %s password verifies, and only the right one is rehashed', async (_name, params) => {
  // Not in NFC, which our own hashes use and ENiGMA½'s do not.
  const password = 'cafe\u0301-42';
  const { users, database } = await movedIn({
    users: [{ id: 1, name: 'Ada', properties: passwordProperties(password, params) }],
  });
  const old = await hashOf(database, 1);
  expect(await users.authenticate('Ada', 'cafe-42')).toEqual({ ok: false, reason: 'invalid' });
  expect(await hashOf(database, 1)).toBe(old);
  expect((await users.authenticate('Ada', password)).ok).toBe(true);
  expect(await hashOf(database, 1)).toMatch(/^\$argon2id\$/);
  expect((await users.authenticate('Ada', password)).ok).toBe(true);
});

test('two first logins at once both pass', async () => {
  const { users } = await movedIn();
  const outcomes = await Promise.all([1, 2].map(() => users.authenticate('Ada', PASSWORD)));
  expect(outcomes.map(({ ok }) => ok)).toEqual([true, true]);
});

test('an account whose hash is unusable is kept and reported, and no password opens it', async () => {
  const faults = [
    { pw_pbkdf2_dk: '' },
    { pw_pbkdf2_dk: 'ab' },
    { pw_pbkdf2_salt: null },
    { pw_hash_params: '{"digest":"md4","iterations":1}' },
    { pw_hash_params: '{"digest":"sha1","iterations":2000000000}' },
  ];
  const old = faults.map((properties, index) => ({ id: index + 1, name: `User${index}`, properties }));
  const { users, report, counts } = await movedIn({ users: old });
  expect(counts.users).toBe(5);
  expect(report.leftOut).toMatchObject([{ what: 'passwords', examples: old.map(({ name }) => name) }]);
  for (const { name } of old) expect((await users.authenticate(name, PASSWORD)).ok).toBe(false);
});

test('of names that differ only in case the oldest stays, and the others get free ones that can be typed', async () => {
  const names = ['Ada', 'ADA', 'ada_2', 'Sixteen Letters!', 'SIXTEEN LETTERS!', '\x1b[2JX', '\x1b[2Jx'];
  const { users, report, counts } = await movedIn({
    users: names.map((name, index) => ({ id: index + 1, name })),
  });
  expect(counts.users).toBe(7);
  const now = [...(await users.byIds([1, 2, 3, 4, 5])).values()].map(({ username }) => username);
  expect(now).toEqual(['Ada', 'ADA_2_2', 'ada_2', 'Sixteen Letters!', 'SIXTEEN LETTER_5']);
  const { user } = await users.authenticate('ada_2_2', PASSWORD);
  expect([user.userId, user.getProperty('name_before_import')]).toEqual([2, 'ADA']);
  const text = formatReport(report, 'Imported:');
  expect(text).toContain('User 2, "ADA", now logs in as "ADA_2_2"');
  expect(text).not.toContain('\x1b');
});

test('figures, logins, rumours, actions and achievements carry over', async () => {
  const award = (match) => [5, 'calls', WHEN, match, 'Regular', 'Fifty calls', 5];
  const { stats, database, report } = await movedIn({
    rows: {
      system_stat: [
        ['login_count', '1200.0'],
        ['motto', '007'],
        ['db_number_text_repair_v1', '0/0'],
      ],
      system_event_log: [
        [1, WHEN, 'user_login_history', '1'],
        [2, WHEN, 'system_rumorz', 'The sysop never sleeps'],
        [3, WHEN, 'user_login_history', '{"userId":5,"sessionId":"s5"}'],
        [4, WHEN, 'user_login_history', '{"userId":9,"sessionId":"s9"}'],
        [5, WHEN, 'user_login_history', '{oops'],
        [6, WHEN, 'a_mod_log', 'noted'],
      ],
      user_event_log: [[1, WHEN, 'post_msg', 'general', 5, 's5']],
      user_achievement: [award('50'), award('50.0')],
    },
  });
  const at = Date.parse(WHEN);
  expect(['login_count', 'motto', 'db_number_text_repair_v1'].map((name) => stats.get(name))).toEqual([
    1200,
    '007',
    undefined,
  ]);
  expect(stats.lastLogin).toEqual({ userId: 5, userName: 'Bo Diddle', at });
  expect((await stats.recentLogins(9)).map(({ userId }) => userId)).toEqual([5, 1]);
  expect(stats.randomRumor()).toBe('The sysop never sleeps');
  expect(await stats.readLog('a_mod_log', 9)).toEqual([{ value: 'noted', at }]);
  expect((await stats.actionsOfSessions(['s5'])).get('s5')).toEqual(new Set(['post_msg']));
  expect(await database.all('SELECT user_id, threshold, at FROM user_achievements')).toEqual([
    { user_id: 5, threshold: 50, at },
  ]);
  expect(report.leftOut.map(({ what, examples }) => [what, examples])).toEqual([
    ['logins', ['user 9']],
    ['logins', ['5']],
  ]);
});

test('the BBS list keeps its ids, and a removed account passes its entries to nobody', async () => {
  const entry = (id, userId) => [
    id,
    'Tide Pool',
    'Marlin',
    'tide.example.com',
    null,
    'Bay',
    'Custom',
    userId,
    null,
  ];
  const { storage } = await movedIn({ rows: { bbs_list: [entry(3, 5), entry(8, 6)] } });
  expect(await readBbses(await storage.forMod('lightbar.bbslist'), 0, 9)).toMatchObject([
    { id: 3, name: 'Tide Pool', sysop: 'Marlin', www: '', location: 'Bay', submitterId: 5 },
    { id: 8, submitterId: 0 },
  ]);
});

test('an older layout imports, and what has no place here is counted', async () => {
  const folder = await writeOldBoard({
    rows: {
      user_event_log: [[1, WHEN, 'post_msg', 'general', 5, '']],
      file_web_serve: [
        ['a', WHEN],
        ['b', WHEN],
      ],
    },
  });
  await alter(
    folder,
    'system',
    "ALTER TABLE user_event_log DROP session_id; CREATE TABLE votes (who); INSERT INTO votes VALUES ('Bo')",
  );
  await alter(folder, 'user', 'DROP TABLE user_achievement');
  await alter(folder, 'mods/com.example.poll', 'CREATE TABLE poll (question)');
  const { report } = await runImport(folder);
  expect(report.imported).toContainEqual({ what: "callers' actions", count: 1 });
  expect(report.leftOut.map(({ what, count }) => [what, count])).toEqual([
    ['rows of votes in system.sqlite3', 1],
    ['download links', 2],
  ]);
  expect(report.notes).toEqual([expect.stringContaining('mods/com.example.poll.sqlite3')]);
  expect(await (await openData(folder)).users.count()).toBe(2);
});

test.each([
  [{}, 'First call, best call'],
  [{ dbSuffix: 'second' }, 'On the other wall'],
])('a started board has moved in: a caller logs in and sees the wall %j', async (wallConfig, line) => {
  quietly();
  const view = { mci: { VM1: { height: 3, width: 40 } } };
  const folder = await writeOldBoard({
    menus: {
      login: loginMenu('wall'),
      wall: { module: 'onelinerz', config: { art: { view: 'wall' }, ...wallConfig }, form: { 0: view } },
    },
    art: { login: LOGIN_ART, wall: '%VM1' },
    rows: {
      [WALL]: [[1, 1, 'Ada', 'First call, best call', WHEN]],
      [`${WALL}.second`]: [[1, 5, 'Bo Diddle', 'On the other wall', WHEN]],
    },
  });
  const caller = (await startBoard(folder)).call();
  await caller.sees('Name:');
  await caller.press(logInAs('Bo Diddle'));
  await caller.sees(line);
});
