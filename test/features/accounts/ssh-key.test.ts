import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import ssh2 from 'ssh2';
import { describe, expect, test } from 'vitest';
import { sshKeyProblem } from '../../../core/engine/users/ssh-key.ts';
import { collect, run, until } from '../../engine/servers/line.ts';
import { logIn, request } from '../../engine/servers/ssh-line.ts';
import { PASSWORD } from '../../support/board.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { codeNow, SECOND_FACTOR } from './device.ts';
import { accountBoard, atShippedMenu } from './rig.ts';

const newPair = () => ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
const [HOST, ADA, STRANGER] = [newPair(), newPair(), newPair()];
const byKey = (key, username = 'Ada') => ({ type: 'publickey', username, key });
const BY_PASSWORD = { type: 'password', username: 'Ada', password: PASSWORD };

function keygen(...options) {
  const file = join(scratchFolder(), 'key');
  execFileSync('ssh-keygen', ['-q', '-N', '', '-C', 'ada@|12home', '-f', file, ...options]);
  return { file, line: readFileSync(`${file}.pub`, 'utf8').trim() };
}

function sshBoard(properties = {}) {
  const ssh = {
    enabled: true,
    address: '127.0.0.1',
    firstMenu: 'home',
    privateKeyPem: 'config/host.pem',
    algorithms: { serverHostKey: ['ecdsa-sha2-nistp256'] },
  };
  return accountBoard({
    config: { loginServers: { ssh }, term: { checkUtf8Encoding: false } },
    files: { 'config/host.pem': HOST.private },
    properties: { ssh_public_key: ADA.public, ...properties },
  });
}

function realSsh(port, file) {
  const options = [
    'StrictHostKeyChecking=no',
    'UserKnownHostsFile=/dev/null',
    'IdentitiesOnly=yes',
    'BatchMode=yes',
  ];
  return run('ssh', [
    '-tt',
    '-F',
    '/dev/null',
    '-i',
    file,
    '-p',
    port,
    ...options.flatMap((each) => ['-o', each]),
    'ada@127.0.0.1',
  ]);
}

/** The board asks the terminal for its size, and has to be let give up. */
const shows = (clock, stream, text) =>
  until(async () => stream.text.includes(text) || void (await clock.advance(20)));

const openShell = async (client) =>
  collect(await request(client, 'shell', { term: 'syncterm', cols: 80, rows: 24 }));

describe('logging in', () => {
  test.for([['ed25519'], ['ecdsa', '-b', '384'], ['rsa', '-b', '2048']])(
    'OpenSSH gets in with a key of type %s',
    async (options, context) => {
      needPrograms(context, 'ssh', 'ssh-keygen');
      const { file, line } = keygen('-t', ...options);
      expect(await sshKeyProblem(line)).toBeUndefined();
      const { sshPort, clock, stored } = await sshBoard({ ssh_public_key: line });
      await shows(clock, realSsh(sshPort, file).stdout, 'Ada');
      expect((await stored()).login_count).toBe('1');
    },
  );

  test.for([
    ['disabled', 0],
    ['inactive', 1],
    ['locked', 3],
  ])('OpenSSH is refused for an account that is %s', async ([reason, status], context) => {
    needPrograms(context, 'ssh', 'ssh-keygen');
    const { file, line } = keygen('-t', 'ed25519');
    const { sshPort, ada, logged } = await sshBoard({ ssh_public_key: line });
    await ada.persistProperty('account_status', status);
    const client = realSsh(sshPort, file);
    expect([await client.status, client.stderr.text]).toEqual([
      255,
      expect.stringContaining('Permission denied'),
    ]);
    expect(logged).toContainEqual(expect.objectContaining({ message: 'Login refused', reason }));
  });

  test('other keys are refused, and count neither against the call nor the account', async () => {
    const { sshPort, stored, board } = await sshBoard();
    await board.users.create({ username: 'Bo', password: PASSWORD, trusted: true });
    const offers = Array(12).fill(byKey(STRANGER.private));
    for (const authHandler of [[...offers], [byKey(ADA.private, 'Bo')], [byKey(ADA.private, 'nobody')]])
      await expect(logIn(sshPort, { authHandler })).rejects.toThrow('authentication methods failed');
    expect(await stored()).not.toHaveProperty('failed_login_attempts');
    await logIn(sshPort, { authHandler: [...offers, BY_PASSWORD] });
  });

  test('the public key is no use without the private one', async () => {
    const key = ssh2.utils.parseKey(STRANGER.private);
    key.getPublicSSH = () => ssh2.utils.parseKey(ADA.public).getPublicSSH();
    const attempt = logIn((await sshBoard()).sshPort, { authHandler: [byKey(key)] });
    await expect(attempt).rejects.toThrow('authentication methods failed');
  });

  test('an account that is locked between the login and the shell gets no menu', async () => {
    const { sshPort, ada } = await sshBoard();
    const client = await logIn(sshPort, { authHandler: [byKey(ADA.private)] });
    await ada.persistProperty('account_status', 3);
    const shell = await openShell(client);
    await once(shell, 'close');
    expect(shell.text).toMatch(/^This account is locked/);
  });

  test.each([
    ['key', byKey(ADA.private)],
    ['password', BY_PASSWORD],
  ])('a login by %s must pass the second factor', async (_, method) => {
    const { sshPort, clock, board } = await sshBoard(SECOND_FACTOR);
    const shell = await openShell(await logIn(sshPort, { authHandler: [method] }));
    await shows(clock, shell, 'Code:');
    shell.write('000000\r');
    await until(() => shell.text.includes('right'));
    expect([shell.text.includes('Inside'), board.nodes.visible()]).toEqual([false, []]);
    shell.write(` ${codeNow(clock)}\r`);
    await until(() => shell.text.includes('Inside'));
  });
});

describe('the screen', () => {
  test.for(['amber', 'glacier'])(
    'in %s, saves a key, shows it as ssh-keygen does, and removes it',
    async (theme, context) => {
      needPrograms(context, 'ssh-keygen');
      const { file, line } = keygen('-t', 'ed25519');
      const fingerprint = execFileSync('ssh-keygen', ['-lf', file], { encoding: 'utf8' }).split(' ')[1];
      const { caller, stored } = await atShippedMenu('sshKey', { theme });
      await caller.sees('no key here yet');
      await caller.press(`${line}{enter}{enter}`);
      await caller.sees('Saved');
      expect(caller.screen.text()).toContain(fingerprint);
      expect(caller.screen.text()).toContain('ada@|12home');
      expect((await stored()).ssh_public_key).toBe(line);
      await caller.press('nonsense{enter}{enter}');
      await caller.sees('Paste the one line');
      expect((await stored()).ssh_public_key).toBe(line);
      await caller.press('{tab}{right}{enter}');
      await caller.sees(/no key here yet.*Removed/s);
      expect(await stored()).not.toHaveProperty('ssh_public_key');
    },
  );

  test.each([
    ['private', ADA.private.split('\n')[0]],
    ['cut short', ADA.public.slice(0, 90)],
    ['damaged', ADA.public.replace('ecdsa-sha2-nistp256', 'ssh-ed25519')],
    ['must start with', ADA.public.replace('ecdsa-sha2-nistp256', 'ssh-dss')],
    ['2048 bits', ssh2.utils.generateKeyPairSync('rsa', { bits: 1024 }).public],
  ])('a key is refused with "%s"', async (problem, line) => {
    expect(await sshKeyProblem(line)).toContain(problem);
  });

  test('no part of a key passes for one, whatever follows it', async () => {
    const [type, base64] = ADA.public.split(' ');
    const blob = Buffer.from(base64, 'base64');
    const property = fc.asyncProperty(fc.nat(blob.length - 8), fc.uint8Array(), async (kept, junk) => {
      const line = `${type} ${Buffer.concat([blob.subarray(0, kept), junk]).toString('base64')}`;
      expect(await sshKeyProblem(line)).toBeTypeOf('string');
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
