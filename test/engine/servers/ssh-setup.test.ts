import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SysopError } from '../../../core/base/runtime/errors.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { until } from './line.ts';
import { logIn, openShell, serveSsh } from './ssh-line.ts';

async function expectWorkingShell(board, algorithms) {
  const { shell, call } = await openShell(board, { algorithms });
  shell.write('ping');
  call.connection.write(Buffer.from('pong'));
  await until(() => call.input === 'ping' && shell.text === 'pong');
}

async function hostKey(port, algorithm) {
  const hostVerifier = vi.fn((_key) => true);
  await logIn(port, { algorithms: { serverHostKey: [algorithm] }, hostVerifier });
  return hostVerifier.mock.calls[0][0];
}

// Each list is in the client's order, without the names that the ssh2 client lacks.
const SYNCTERM = {
  '1.0': {
    kex: [
      'diffie-hellman-group-exchange-sha256',
      'diffie-hellman-group-exchange-sha1',
      'diffie-hellman-group1-sha1',
      'ecdh-sha2-nistp256',
    ],
    serverHostKey: ['ssh-rsa', 'ssh-dss'],
    cipher: ['3des-cbc', 'aes128-cbc'],
    hmac: ['hmac-sha2-256', 'hmac-sha1', 'hmac-md5'],
  },
  '1.8': {
    kex: ['ecdh-sha2-nistp256', 'diffie-hellman-group-exchange-sha256', 'diffie-hellman-group14-sha256'],
    serverHostKey: ['ecdsa-sha2-nistp256', 'rsa-sha2-256', 'ssh-rsa'],
    cipher: ['aes128-ctr', 'aes256-ctr', 'aes128-cbc', 'aes256-cbc'],
    hmac: ['hmac-sha2-256', 'hmac-sha1'],
  },
  '1.10a': {
    kex: ['curve25519-sha256', 'diffie-hellman-group-exchange-sha256'],
    serverHostKey: ['ssh-ed25519', 'rsa-sha2-256', 'rsa-sha2-512'],
    cipher: ['aes256-ctr'],
    hmac: ['hmac-sha2-256', 'hmac-sha2-512'],
  },
};

describe('algorithms', () => {
  test.each(Object.entries(SYNCTERM))('the defaults suit SyncTERM %s', async (_, algorithms) => {
    const board = await serveSsh();
    await expectWorkingShell(board, algorithms);
    expect(board.log.warn).not.toHaveBeenCalled();
  });

  test('a SyncTERM 1.0 built without elliptic curves gets in once the sysop lists group 1', async () => {
    const kex = ['diffie-hellman-group1-sha1'];
    await expectWorkingShell(await serveSsh({ algorithms: { kex } }), { ...SYNCTERM['1.0'], kex });
  });

  test('repeated and unsupported names are dropped with one warning', async () => {
    const kex = ['diffie-hellman-group-exchange-sha256', 'ecdh-sha2-nistp256'];
    const board = await serveSsh({ algorithms: { kex: [...kex, kex[1]], cipher: ['rot13'], hmac: [] } });
    expect(board.log.warn.mock.calls).toEqual([
      [
        'Ignoring these SSH algorithms: kex diffie-hellman-group-exchange-sha256 (not supported); ' +
          'kex ecdh-sha2-nistp256 (repeated); cipher rot13 (not supported); all of cipher, so its defaults apply',
      ],
    ]);
    await expectWorkingShell(board, { kex });
    await expect(logIn(board.port, { algorithms: { kex: ['curve25519-sha256'] } })).rejects.toThrow(
      /no matching/,
    );
  });

  test('serverHostKey decides which keys are made', async () => {
    const folder = scratchFolder();
    const algorithms = { serverHostKey: ['ecdsa-sha2-nistp256'] };
    await expectWorkingShell(await serveSsh({ hostKeys: { folder }, algorithms }), algorithms);
    expect(readdirSync(folder)).toEqual(['ssh_host_ecdsa_key']);
  });
});

describe('host keys', () => {
  const ED25519_ONLY = { serverHostKey: ['ssh-ed25519'] };
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = (type, passphrase) =>
    privateKey.export({ type, format: 'pem', passphrase, cipher: passphrase && 'aes-128-cbc' });

  function withSysopKey(text, privateKeyPass) {
    const folder = scratchFolder({ 'own.pem': text });
    return { hostKeys: { folder, privateKeyPem: join(folder, 'own.pem'), privateKeyPass } };
  }

  test('are made for the owner alone, and outlast a restart', async () => {
    const folder = join(scratchFolder(), 'security');
    const hostKeys = { folder, privateKeyPem: join(folder, 'absent.pem') };
    const first = await serveSsh({ hostKeys });
    const second = await serveSsh({ hostKeys });
    const mode = (name) => statSync(join(folder, name)).mode & 0o777;
    expect(readdirSync(folder).sort()).toEqual(['ssh_host_ed25519_key', 'ssh_host_rsa_key']);
    expect(['.', ...readdirSync(folder)].map(mode)).toEqual([0o700, 0o600, 0o600]);
    for (const algorithm of ['ssh-ed25519', 'rsa-sha2-256']) {
      expect(await hostKey(second.port, algorithm)).toEqual(await hostKey(first.port, algorithm));
    }
  });

  test('a malformed key from the generator is never saved', async () => {
    const generator = vi.spyOn(ssh2.utils, 'generateKeyPair');
    onTestFinished(() => generator.mockRestore());
    generator.mockImplementationOnce((_kind, _options, done) => done(null, { private: 'malformed' }));
    await expectWorkingShell(
      await serveSsh({ hostKeys: { folder: scratchFolder() }, algorithms: ED25519_ONLY }),
    );
    expect(generator.mock.calls.length).toBeGreaterThan(1);
  });

  test.each([
    ['pkcs1', undefined],
    ['pkcs1', 'open sesame'],
    ['pkcs8', undefined],
    ['pkcs8', 'open sesame'],
  ])("the sysop's %s key with passphrase %s is used, and Ed25519 is added", async (type, passphrase) => {
    const options = withSysopKey(pem(type, passphrase), passphrase);
    const { port } = await serveSsh(options);
    expect(await hostKey(port, 'rsa-sha2-512')).toEqual(ssh2.utils.parseKey(pem('pkcs1')).getPublicSSH());
    expect(readdirSync(options.hostKeys.folder).sort()).toEqual(['own.pem', 'ssh_host_ed25519_key']);
  });

  test.each([
    ['a wrong passphrase', pem('pkcs1', 'open sesame'), 'open barley', /privateKeyPass is wrong/],
    ['a missing passphrase', pem('pkcs8', 'open sesame'), undefined, /needs its passphrase/],
    ['a public key', ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).public, '', /not a private key/],
    ['garbage', 'open sesame', undefined, /not a private key/],
  ])('%s stops the start and shows no secret', async (_, text, passphrase, cause) => {
    const error = await serveSsh(withSysopKey(text, passphrase)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SysopError);
    expect(error.message).toMatch(cause);
    expect(error.message).toContain('own.pem');
    expect(error.message).not.toMatch(/sesame|barley|BEGIN/);
  });

  test('a damaged key is reported, never replaced', async () => {
    const hostKeys = { folder: scratchFolder({ ssh_host_ed25519_key: 'half a key' }) };
    await expect(serveSsh({ hostKeys, algorithms: ED25519_ONLY })).rejects.toThrow(/ed25519_key is damaged/);
  });
});
