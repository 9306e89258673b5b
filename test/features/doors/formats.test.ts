import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { User } from '../../../core/engine/users/user.ts';
import { makeDropFile } from '../../../core/features/doors/drop-files.ts';
import { doorSchema } from '../../../core/features/doors/settings.ts';
import { inputTranslator, outputTranslator, singleEnter } from '../../../core/features/doors/translation.ts';
import { findEncoding } from '../../../core/screen/terminal/encoding.ts';
import { createProfile } from '../../../core/screen/terminal/profile.ts';

const ADA = {
  real_name: 'Augusta King',
  location: 'Genève',
  birthdate: '1985-12-10T00:00:00+09:00',
  last_login_timestamp: new Date(2026, 2, 4, 21, 6).toISOString(),
  login_count: 99_999,
  ul_total_count: 3,
  dl_total_count: 4,
  ul_total_bytes: 5 * 1024,
  dl_total_bytes: 6 * 1024,
  door_run_total_count: 8,
  post_count: 9,
  user_comment: 'Counts well',
};

function drop(dropFileType, { name = 'Ada of Lovelace', properties = ADA, node = 3, ...door } = {}) {
  const user = new User(42, name, {});
  Object.assign(user.properties, properties);
  user.groups.push('users');
  const connectedAt = new Date(2026, 2, 4, 21, 5).getTime();
  const call = {
    user,
    node,
    connectedAt,
    boardName: 'The Attic',
    sysopName: 'Grace Hopper',
    screenHeight: 24,
  };
  const { name: fileName, contents } = makeDropFile(
    doorSchema.parse({ name: 'Trial', cmd: 'trial', dropFileType, ...door }),
    call,
  );
  const lines = iconv.decode(contents, 'cp437').split('\r\n');
  expect(lines.pop()).toBe('');
  return { fileName, lines };
}

describe('drop files', () => {
  it('DOOR.SYS has its 52 lines', () => {
    const tens = [
      ['COM1:', '57600', '8', '3', '57600', 'Y', 'N', 'N', 'N', 'Augusta King'],
      ['Genève', '000-000-0000', '000-000-0000', 'NOPE', '30', '32767', '03/04/26', '32760', '546', 'GR'],
      ['24', 'N', '1', '1', '12/31/99', '42', 'Z', '3', '4', '0'],
      [
        '32767',
        '12/10/85',
        'X:\\MAIN\\',
        'X:\\GEN\\',
        'Grace Hopper',
        'Ada of Lovelace',
        '00:00',
        'Y',
        'Y',
        'Y',
      ],
      ['7', '0', '03/04/26', '21:05', '21:06', '9999', '0', '5', '6', 'Counts well'],
      ['8', '9'],
    ];
    expect(drop('DOOR')).toEqual({ fileName: 'DOOR.SYS', lines: tens.flat() });
  });

  it('DOOR32.SYS has its 11 lines', () => {
    expect(drop('DOOR32')).toEqual({
      fileName: 'door32.sys',
      lines: [
        '0',
        '0',
        '115200',
        'The Attic',
        '42',
        'Augusta King',
        'Ada of Lovelace',
        '30',
        '546',
        '1',
        '3',
      ],
    });
  });

  it.each([
    [{}, '0 0', 'COM1'],
    [{ io: 'socket' }, '2 -1', 'COM1'],
    [{ commType: 'local' }, '0 0', 'COM0'],
    [{ io: 'socket', commType: 'serial' }, '1 0', 'COM1'],
    [{ commType: 'FOSSIL' }, '1 0', 'COM1'],
  ])('for %j name the line as "%s" and %s', (door, door32, port) => {
    expect(drop('DOOR32', door).lines.slice(0, 2).join(' ')).toBe(door32);
    expect([drop('DOOR', door).lines[0], drop('DORINFO', door).lines[3]]).toEqual([`${port}:`, port]);
  });

  it('DORINFOn.DEF has its 13 lines, and its node in its name', () => {
    const system = ['The Attic', 'Grace', 'Hopper', 'COM1', '57600 BAUD,N,8,1', '0'];
    expect(drop('DORINFO').lines).toEqual([
      ...system,
      'Ada',
      'of Lovelace',
      'Genève',
      '2',
      '30',
      '546',
      '-1',
    ]);
    expect(drop('DORINFO', { repeatFirstName: true }).lines.slice(6, 8)).toEqual(['Ada', 'Ada']);
    const names = [1, 10, 11, 36, 37].map((node) => drop('DORINFO', { node }).fileName);
    expect(names).toEqual([...'10az1'].map((mark) => `DORINFO${mark}.DEF`));
  });

  it("keep their shape whatever is in a caller's text", () => {
    const text = fc.string({
      unit: fc.constantFrom(...'\r\n\0\x1a\x1b\x85\u2028→♪◙ a😀'),
      size: 'large',
      maxLength: 120,
    });
    const property = fc.property(text, (name) => {
      const properties = Object.fromEntries(Object.keys(ADA).map((key) => [key, name]));
      for (const [type, length] of Object.entries({ DOOR: 52, DOOR32: 11, DORINFO: 13 })) {
        const { lines } = drop(type, { name, properties });
        expect(lines).toHaveLength(length);
        expect(lines.filter((line) => !/^\P{Cc}{0,80}$/u.test(line) || /NaN|Invalid/.test(line))).toEqual([]);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 50 });
  });
});

describe('translation', () => {
  const [cp437, utf8] = ['cp437', 'utf8'].map(findEncoding);
  const [pc, unix] = ['cp437', 'utf8'].map((name) => createProfile(name));
  const bytes = (text) => Buffer.from(text, 'latin1');

  it.each([
    ['output to a PC', () => outputTranslator(utf8, pc), Buffer.from('╔é😀\r\n'), bytes('\xc9\x82?\r\n')],
    ['keys to a PC', () => inputTranslator(cp437, unix, true), Buffer.from('é\x7f\x03'), bytes('\x82\b\x03')],
    ['Enter', singleEnter, bytes('\r\n\r\0\r\r\n\n'), bytes('\r\r\r\r\n')],
    [
      'output from a PC',
      () => outputTranslator(cp437, unix),
      bytes('\xdb\x1b[2J\x1b[2Ja\f\x0e'),
      Buffer.from('█\x1b[2J\x1b[H\x1b[2J\x1b[Ha\x1b[2J\x1b[H♫'),
    ],
  ])('of %s is the same in chunks of any size', (_, create, given, wanted) => {
    for (let size = 1; size <= given.length; size++) {
      const count = Math.ceil(given.length / size);
      const chunks = Array.from({ length: count }, (_, at) => given.subarray(at * size, (at + 1) * size));
      expect(Buffer.concat(chunks.map(create()))).toEqual(wanted);
    }
  });
});
