import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkAcs, findAcsProblem } from '../../../core/base/acs/acs.ts';
import { ACS_CODES } from '../../../core/base/acs/codes.ts';
import { MAX_ACS_LENGTH, MAX_ACS_NESTING } from '../../../core/base/acs/parser.ts';
import { openAccounts } from '../../engine/users/accounts.ts';
import { acsPiece, stranger } from '../../fuzz/generators.ts';

async function callers() {
  const { add, users } = await openAccounts({ settings: { requireActivation: true } });
  const properties = {
    birthdate: '2000-01-12T00:00:00.000',
    login_count: 100,
    post_count: 29,
    ul_total_count: 3,
    dl_total_count: 6,
    ul_total_bytes: 5_000_000_000,
    dl_total_bytes: 20_000_000_000,
    achievement_total_count: 2,
    achievement_total_points: 15,
    auth_factor2_otp: 'googleAuth',
    activitypub_settings: '{"enabled":true}',
    colour: 'teal',
  };
  await add('Ada', { properties });
  await add('Bo', { properties: { activitypub_settings: 'not JSON' } });
  const console = { authFactor: 2, isLocal: true, isSecure: true, encoding: 'utf8' };
  return {
    ada: { ...stranger, ...console, user: await users.byName('Ada') },
    bo: { ...stranger, authFactor: 1, user: await users.byName('Bo') },
  };
}

// For each code: what is true of Ada, and what is false of her.
const CASES = {
  AA: ['AA10', 'AA11'],
  AC: ['AC2', 'AC3'],
  AE: ['AE1', 'AE0'],
  AF: ['AF2', 'AF3'],
  AG: ['AG29', 'AG30'],
  AP: ['AP15', 'AP16'],
  AR: ['AR1 AR2', 'AR3'],
  AS: ['AS2 AS[1,2]', 'AS[0,1,3]'],
  BD: ['BD20000000000', 'BD20000000001'],
  BU: ['BU5000000000', 'BU5000000001'],
  DL: ['DL6', 'DL7'],
  EC: ['EC1', 'EC0'],
  GM: ['GM[elite, sysops]', 'GM[elite,sysop]'],
  ID: ['ID1 ID[7,1]', 'ID[2,11]'],
  KR: ['KR25', 'KR26'],
  LC: ['LC', '!LC'],
  ML: ['!ML0', 'ML0'],
  MM: ['MM750', 'MM751'],
  NC: ['NC100', 'NC101'],
  NN: ['NN3 NN[1,3]', 'NN2'],
  NP: ['NP29', 'NP30'],
  NR: ['NR50', 'NR51'],
  PC: ['PC29', 'PC30'],
  PV: ['PV[colour,teal] PV[post_count,29]', 'PV[colour,Teal] | PV[toString,undefined]'],
  SC: ['SC', '!SC'],
  SE: ['SE[SSH,telnet]', 'SE[ssh,gopher]'],
  TH: ['TH25', 'TH26'],
  TM: ['TM[other,harbour]', 'TM[other]'],
  TT: ['TT[xterm,ANSI-BBS]', 'TT[ansi]'],
  TW: ['TW80', 'TW81'],
  UP: ['UP3', 'UP4'],
  WD: ['WD5 WD[0,5]', 'WD[0,6]'],
};

describe('codes', () => {
  test.each(Object.keys(ACS_CODES))('%s is true and false of a stored user', async (code) => {
    const { ada } = await callers();
    expect(CASES[code].map((acs) => checkAcs(acs, ada))).toEqual([true, false]);
  });

  test('a new account on a plain line has none of it', async () => {
    const { bo } = await callers();
    const lacking = 'AE1 AF2 AG0 AR2 AS2 EC1 GM[sysops] ID1 KR1 LC NC1 NR1 PC1 SC'.split(' ');
    expect(lacking.filter((acs) => checkAcs(acs, bo))).toEqual([]);
    expect(checkAcs('AE0 AF1 AS1 EC0 GM[users] ID2 NC0', bo)).toBe(true);
  });

  test('before login, nothing about an account is true', () => {
    const ofAccount = 'AA0 AF1 AG0 AS0 GM[users] ID0 NC0 NR0 PV[a,b]'.split(' ');
    expect(ofAccount.filter((acs) => checkAcs(acs, stranger))).toEqual([]);
    expect(checkAcs('TW80 !GM[users]', stranger)).toBe(true);
  });

  test('the manual lists them all', () => {
    const manual = readFileSync(new URL('../../../docs/reference/acs.md', import.meta.url), 'utf8');
    const rows = Object.entries(ACS_CODES).map(
      ([code, { argument, description }]) => `| \`${code}${argument}\` | ${description} |`,
    );
    expect(manual.match(/^\| `[A-Z]{2}.*$/gm)).toEqual(rows);
  });
});

describe('grammar', () => {
  const check = (text) => checkAcs(text.replaceAll('1', 'TW80').replaceAll('?', 'ZZ'), stranger);

  test.each([
    ['1&SC', false],
    ['1 1', true],
    ['1SC', false],
    ['SC|1', true],
    ['SC&1|1', false],
    ['(SC&1)|1', true],
    ['1|SC&SC', true],
    ['!1|1', true],
    [' ! ( 1 | SC ) ', false],
    ['!(1&SC)', true],
    ['?', false],
    ['!?', false],
    ['!(!?)', false],
    ['!(?|SC)', false],
    ['!(?&1)', false],
    ['?|1', true],
    ['!(?&SC)', true],
    ['!GM', false],
    ['!NC[many]', false],
    ['!EC7', false],
  ])('%s is %s', (text, expected) => {
    expect(check(text)).toBe(expected);
  });

  test.each([
    ['', 'at the end'],
    ['!gm[users]', 'two capitals, as in GM[users], at column 2'],
    ['TW80 &', 'at the end'],
    ['TW80 || SC', 'column 7'],
    ['(TW80', 'expected ")"'],
    ['TW80)', 'column 5 has no "("'],
    ['!GM[]', 'a name or number at column 5'],
    ['!GM[co sysops]', 'expected "," or "]" at column 8'],
    ['TW80'.repeat(MAX_ACS_LENGTH / 4 + 1), 'longer than 1024'],
    [`${'('.repeat(MAX_ACS_NESTING + 1)}TW80${')'.repeat(MAX_ACS_NESTING + 1)}`, 'nest 32 deep'],
  ])('bad text %# is an error and lets no one in', (acs, cause) => {
    expect(checkAcs(acs, stranger)).toBe(false);
    expect(findAcsProblem(acs)).toEqual({ severity: 'error', message: expect.stringContaining(cause) });
  });

  test('text at the limits is read', () => {
    expect(checkAcs('TW80'.repeat(MAX_ACS_LENGTH / 4), stranger)).toBe(true);
    expect(checkAcs(`${'('.repeat(MAX_ACS_NESTING)}TW80${')'.repeat(MAX_ACS_NESTING)}`, stranger)).toBe(true);
    expect(findAcsProblem('GM[users] & !ID[1,2]')).toBeUndefined();
  });

  test.each([
    ['SU', 'Did you mean GM[sysops]?'],
    ['MG[users]', 'Did you mean GM[name,…]?'],
    ['SC NX5', 'Did you mean NCn?'],
    ['PV[colour]', 'written as PV[property,value]'],
  ])('%s gets a warning with a fix', (acs, fix) => {
    expect(findAcsProblem(acs)).toEqual({ severity: 'warning', message: expect.stringContaining(fix) });
  });

  test('no text throws, and an error never passes', () => {
    const property = fc.property(fc.string({ unit: acsPiece }), (acs) => {
      const passes = checkAcs(acs, stranger);
      return !(passes && findAcsProblem(acs)?.severity === 'error');
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  test('a condition with an unknown code passes only if it would whatever that code meant', () => {
    const { expression } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('1', 'SC', '?', '!?', '!1'),
        fc.tuple(fc.constantFrom('', '!'), tie('expression')).map(([not, inner]) => `${not}(${inner})`),
      ),
      expression: fc.tuple(tie('term'), fc.constantFrom('&', '|', ' '), tie('term')).map((p) => p.join('')),
    }));
    const property = fc.property(
      expression,
      (text) => !check(text) || (check(text.replaceAll('?', '1')) && check(text.replaceAll('?', 'SC'))),
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
