import { join } from 'node:path';
import moment from 'moment';
import { describe, expect, test, vi } from 'vitest';
import { SysopError } from '../../../core/base/runtime/errors.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { birthdateProblem, parseBirthdate } from '../../../core/engine/users/birthdate.ts';
import { User } from '../../../core/engine/users/user.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { openAccounts, useTimeZone } from './accounts.ts';

const reasonsOf = (results) => results.map((result) => result.reason?.reason ?? 'made').sort();

describe('making accounts', () => {
  test('the first is the sysop and active; later ones follow the settings', async () => {
    const { add, clock, settings, users } = await openAccounts({ settings: { requireActivation: true } });
    const ada = await add('Ada');
    settings.defaultGroups = ['users', 'novices'];
    const bo = await add('Bo', { trusted: false, properties: { account_status: 2, location: 'Rivertown' } });
    const cy = await add('Cy', { sysop: true });
    expect([ada, bo, cy].map((user) => [user.userId, user.groups, user.isSysOp()])).toEqual([
      [1, ['users', 'sysops'], true],
      [2, ['users', 'novices'], false],
      [3, ['users', 'sysops', 'novices'], false],
    ]);
    expect([ada, cy].map((user) => user.getProperty('account_status'))).toEqual(['2', '2']);
    expect({ ...bo.properties }).toEqual({
      account_status: '1',
      account_created: new Date(clock.now()).toISOString(),
      location: 'Rivertown',
    });
    expect([bo.isGroupMember('novices'), bo.isGroupMember(['x', 'sysops'])]).toEqual([true, false]);
    expect(await users.count()).toBe(3);
  });

  test('a stranger cannot make a sysop, and trying does not use up the first id', async () => {
    const { add } = await openAccounts();
    const refusal = await add('Eve', { trusted: false }).catch((error) => error);
    expect(refusal).toBeInstanceOf(SysopError);
    expect(refusal.reason).toBe('untrusted');
    expect((await add('Ada')).userId).toBe(1);
    await expect(add('Eve', { trusted: false, sysop: true })).rejects.toMatchObject({ reason: 'untrusted' });
  });

  test('two connections racing make one sysop, and one account of a name', async () => {
    const folder = scratchFolder();
    const [one, two] = [await openAccounts({ folder }), await openAccounts({ folder })];
    const first = await Promise.all([one.add('Ada'), two.add('Bo')]);
    expect(first.filter((user) => user.isGroupMember('sysops'))).toHaveLength(1);
    const results = await Promise.allSettled([one.add('Cy'), two.add('CY'), one.add('cy')]);
    expect(reasonsOf(results)).toEqual(['made', 'name', 'name']);
  });

  test('an id is never used again', async () => {
    const { add, database } = await openAccounts();
    await add('Ada');
    await add('Bo');
    await database.run('DELETE FROM users WHERE id = 2');
    expect((await add('Bo')).userId).toBe(3);
  });

  test('a refusal stores nothing', async () => {
    const { add, users } = await openAccounts();
    await expect(add('root')).rejects.toMatchObject({ reason: 'name', message: 'Username is blacklisted' });
    await expect(add('Ada', { password: 'abc' })).rejects.toMatchObject({ reason: 'password' });
    await expect(add('Ada', { properties: { notes: {} } })).rejects.toThrow('"notes" must be a number');
    expect(await users.count()).toBe(0);
  });
});

test('accounts are found by id, name and real name', async () => {
  const { add, users } = await openAccounts();
  await add('Ada', { properties: { real_name: '' } });
  await add('Bo', { properties: { real_name: 'Bo Marsh' } });
  await add('Cy', { properties: { real_name: 'Ada' } });
  const names = ['ADA', 'bo marsh', '', '%', "' OR 1=1 --"];
  const found = await Promise.all(names.map((name) => users.byNameOrRealName(name)));
  expect(found.map((user) => user?.userId)).toEqual([1, 2, undefined, undefined, undefined]);
  expect(await users.byName('Bo Marsh')).toBeUndefined();
  const many = await users.byIds(Array.from({ length: 40_000 }, (_, index) => index + 2));
  expect([...many.values()].map((user) => user.username)).toEqual(['Bo', 'Cy']);
});

describe('properties', () => {
  test('change in memory at once and are stored, in either calling style', async () => {
    const { add, users } = await openAccounts();
    const ada = await add('Ada', { properties: { old: 1, older: 2 } });
    const text = 'é\0"\'; DROP TABLE users; 😀';
    const saving = ada.persistProperties({ text, bytes: 5_000_000_000, flag: true, old: null });
    expect(ada.properties).toMatchObject({ text, bytes: 5_000_000_000, flag: 1 });
    await saving;
    expect(await new Promise((resolve) => ada.removeProperty('older', resolve))).toBeNull();
    const { account_created, account_status, ...stored } = (await users.byId(1)).properties;
    expect(stored).toEqual({ text, bytes: '5000000000', flag: '1' });
    expect(['bytes', 'text', 'old'].map((name) => ada.getPropertyAsNumber(name))).toEqual([5e9, 0, 0]);
  });

  test('any name is only a name', async () => {
    const { add, users } = await openAccounts();
    await (await add('Ada')).persistProperty('__proto__', 'x');
    const ada = await users.byId(1);
    expect([ada.getProperty('__proto__'), ada.getProperty('constructor')]).toEqual(['x', undefined]);
  });

  test('additions through two copies of an account are all kept', async () => {
    const { add, users } = await openAccounts();
    const copies = [await add('Ada'), await users.byId(1)];
    await Promise.all([...copies, ...copies].map((copy) => copy.incrementProperty('posts', 2)));
    expect([(await users.byId(1)).getProperty('posts'), copies[1].getProperty('posts')]).toEqual(['8', '8']);
  });

  test('a failure reaches the promise or callback, and the log when no one looks', async () => {
    const log = { ...silentLog, error: vi.fn() };
    const { add, database } = await openAccounts({ log });
    const ada = await add('Ada');
    await database.close();
    ada.persistProperty('a', 1);
    await vi.waitFor(() => expect(log.error).toHaveBeenCalledOnce());
    await expect(ada.persistProperty('a', 'x'.repeat(1_000_001))).rejects.toThrow('at most 1000000');
    expect((await new Promise((resolve) => ada.persistProperty('a', 1, resolve))).message).toMatch('closed');
  });

  test('an anonymous caller keeps them in memory', async () => {
    const user = User.anonymous();
    await user.persistProperty('theme_id', 'harbour');
    expect([user.userId, user.username, user.isAuthenticated()]).toEqual([0, '', false]);
    expect([user.getProperty('theme_id'), user.getAge()]).toEqual(['harbour', undefined]);
    expect(User.anonymous().getProperty('theme_id')).toBeUndefined();
  });
});

describe('rules', () => {
  const expectProblem = (problem, expected) => {
    expect(problem).toEqual(expected && expect.stringContaining(expected));
    expect((problem ?? '').length).toBeLessThanOrEqual(34);
  };

  test.each([
    ['A', '2 or more'],
    ['A'.repeat(17), 'over 16'],
    ['Bo ', 'space'],
    [' Bo', 'space'],
    ['Bo|04', 'not allowed'],
    ['SysOp', 'Username is blacklisted'],
    ['NEW', 'Username is blacklisted'],
    ['1234', 'digits'],
    ['aDA', 'taken'],
    ['ada quill', 'taken'],
    ['Al', undefined],
    ['min', undefined],
    ['Bo Diddle', undefined],
  ])('the name %j', async (name, expected) => {
    const { add, users } = await openAccounts();
    await add('Ada', { properties: { real_name: 'Ada Quill' } });
    expectProblem(await users.nameProblem(name), expected);
  });

  test('with a wide pattern, other spellings are one name and invisible characters stay out', async () => {
    const { add, users } = await openAccounts({ settings: { usernamePattern: '.' } });
    await add('Zoë Straße');
    expectProblem(await users.nameProblem('ZOE\u0308 STRASSE'), 'taken');
    expectProblem(await users.nameProblem('ｓｙｓｏｐ'), 'blacklisted');
    for (const name of ['Bo\x1b[2J', 'B\u200bo']) expectProblem(await users.nameProblem(name), 'not allowed');
  });

  test('passwords', async () => {
    const folder = scratchFolder({ 'bad.txt': 'first-one\r\nmodem-tone\r\n' });
    const log = { ...silentLog, warn: vi.fn() };
    const { users, settings } = await openAccounts({
      log,
      settings: { badPassFile: join(folder, 'bad.txt') },
    });
    expectProblem(await users.passwordProblem('five5'), '6+');
    expectProblem(await users.passwordProblem('x'.repeat(129)), 'over 128');
    expectProblem(await users.passwordProblem('123456'), 'easy to guess');
    expectProblem(await users.passwordProblem('modem-tone'), 'easy to guess');
    settings.badPassFile = join(folder, 'absent.txt');
    expectProblem(await users.passwordProblem('modem-tone'), undefined);
    expect(log.warn).toHaveBeenCalledOnce();
  });

  test('email addresses', async () => {
    const { add, users } = await openAccounts();
    await add('Ada', { properties: { email_address: 'ada@example.com' } });
    for (const email of ['ada', 'a b@example.com', 'a@example..com', 'a@example.com\r\nBcc: b@example.com']) {
      expectProblem(await users.emailProblem(email), 'Write email as');
    }
    expectProblem(await users.emailProblem(`${'a'.repeat(255)}@example.com`), 'over 255');
    expectProblem(await users.emailProblem('ADA@example.com'), 'Another account');
    expectProblem(await users.emailProblem('ADA@example.com', 1), undefined);
    expectProblem(await users.emailProblem(''), undefined);
  });

  test.each([
    ['2024/02/29', undefined],
    ['2030/01/01', undefined],
    ['2030/01/02', 'future'],
    ['2023/02/29', 'real date'],
    ['1985/13/01', 'real date'],
    ['1985/12/1', 'real date'],
    ['', 'real date'],
    ['0085/12/10', 'before 1900'],
  ])('the birthdate %j', (text, expected) => {
    expectProblem(birthdateProblem(text, new Date('2030-01-01T00:01:00').getTime()), expected);
  });

  test.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])('a birthday keeps its day in %s', async (zone) => {
    const birthdate = parseBirthdate('1985/12/10');
    useTimeZone(zone);
    const ada = await (await openAccounts()).add('Ada', { properties: { birthdate } });
    expect([moment(birthdate).format('YYYY/MM/DD'), new Date(birthdate).getDate()]).toEqual([
      '1985/12/10',
      10,
    ]);
    const birthday = new Date('2025-12-10T00:00:00').getTime();
    expect([ada.getAge(birthday - 1), ada.getAge(birthday), ada.getAge()]).toEqual([39, 40, 44]);
  });
});
