import { readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { gopher } from '../../../core/features/gopher/index.ts';
import { MAX_MESSAGES_IN_MENU } from '../../../core/features/gopher/message-pages.ts';
import { MAX_REQUEST_BYTES, MAX_SILENCE_MS } from '../../../core/features/gopher/server.ts';
import { MAX_GOPHERMAP_BYTES } from '../../../core/features/gopher/static-files.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { settingsOf } from '../../../core/host/features/settings.ts';
import { LACKING_SETTINGS } from '../../../core/tools/check/enigma-names.ts';
import { dial } from '../../engine/guard/rig.ts';
import { eventually } from '../../support/caller.ts';
import { messagesOf } from '../../support/features.ts';
import { startGopher, writeGopherBoard } from './rig.ts';

const NOT_FOUND = /^3Not found\t/;

describe('messages', () => {
  test('only exposed areas that a visitor may read are there, and mail never is', async () => {
    const { get, links, post, board, addUser, logged, messages } = await startGopher({
      exposedConfAreas: {
        local: { include: ['*'], exclude: ['*_test'] },
        system_internal: { include: ['p*'] },
      },
      messageConferences: { other: ['near', 'general_test'], local: ['general_test'] },
    });
    expect(await links('/msgarea')).toEqual(['/msgarea/local', '/msgarea/other']);
    expect(await links('msgarea/local/')).toEqual(['/msgarea/local/general']);
    expect(await links('/msgarea/other')).toEqual(['/msgarea/other/near']);
    expect(logged).toContainEqual(expect.objectContaining({ level: 'warn', areas: ['staff'] }));

    const user = await addUser('Bob');
    const { id } = await messages.sendMail({ to: user, subject: 'x', body: 'x' });
    const mail = await messagesOf(board).for({ user, acsSubject: 'unrestricted' }).get(id);
    const hidden = {
      'system_internal/private_mail': mail.uuid,
      'local/staff': await post('staff', 'x'),
      'other/general_test': await post('general_test', 'x'),
      'other/far': await post('far', 'x'),
    };
    for (const [place, uuid] of Object.entries(hidden)) {
      expect(uuid).toHaveLength(36);
      for (const path of [place, `${place}/${uuid}`, `local/general/${uuid}`])
        expect(await get(`/msgarea/${path}`), path).toMatch(NOT_FOUND);
    }
  });

  test("a caller's text forges no link, ends no text, and holds no control", async () => {
    const { get, links, post } = await startGopher();
    const long = 'word '.repeat(30).trim();
    const uuid = await post('general', 'a\t/x\tfake.invalid\t70', `|04red\x1b[1m\x07\n.\n${long}`);
    const selector = `/msgarea/local/general/${uuid}`;
    expect(await links('/msgarea/local/general')).toEqual([selector]);
    expect(await get(selector)).toMatch(/-\r\nred\r\n\.\.\r\n(word ){14}word\r\n/);
    expect(await get(`${selector}_raw`)).toContain(long);
  });

  test('a large area comes in pages, newest first', async () => {
    const { links, post, get } = await startGopher();
    const area = '/msgarea/local/general';
    expect(await get(area)).toContain('There are none yet');
    const all = [];
    for (let n = 0; n <= MAX_MESSAGES_IN_MENU; n++)
      all.unshift(`${area}/${await post('general', `No. ${n}`)}`);
    expect(await links(area)).toEqual([...all.slice(0, -1), `${area}/2`]);
    expect(await links(`${area}/2`)).toEqual(all.slice(-1));
    expect(await get(`${area}/3`)).toMatch(NOT_FOUND);
  });
});

describe('files', () => {
  test('a gophermap is filled in, and a file is sent as it is', async () => {
    const bytes = Buffer.from([0, 255, 10, 46, 10, 200]);
    const { get, send } = await startGopher(
      { publicHostname: 'bbs.example', publicPort: 70 },
      {
        'gopher/gophermap': 'i Logo\r\nHi\n1A\t/a\t{publicHostname}\t{publicPort}\n9B\t/a/é b\n.\nafter\n',
        'gopher/a/é b': bytes,
      },
    );
    const home = 'bbs.example\t70\r\n';
    expect(await get('')).toBe(`i Logo\t\t${home}iHi\t\t${home}1A\t/a\t${home}9B\t/a/é b\t${home}.\r\n`);
    expect(await send('/a/é b\n')).toEqual(bytes);
    expect(await get('/a')).toMatch(NOT_FOUND);
  });

  test('nothing outside the folder is served, nor anything hidden', async () => {
    const files = ['gopher/a/ok', 'gopher/.git/config', 'gopher-private/key'];
    const { get, folder, errors } = await startGopher(
      {},
      Object.fromEntries(files.map((file) => [file, file])),
    );
    const links = {
      out: '../gopher-private',
      'a/gophermap': '../../gopher-private/key',
      git: '.git',
      in: 'a/ok',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, 'gopher', name));
    expect(await get('/in')).toBe('gopher/a/ok');
    const outside = ['/../gopher-private/key', '-private/key', '/out/key', '/a', join(folder, files[2])];
    for (const selector of [...outside, '/.git/config', '/git/config', '/a/ok/x', '/a\0', 'x'.repeat(500)])
      expect(await get(selector), selector).toMatch(NOT_FOUND);
    expect(errors()).toEqual([]);
  });

  test('a gophermap that is too large is named in the log', async () => {
    const { get, logged } = await startGopher(
      {},
      { 'gopher/gophermap': 'x'.repeat(MAX_GOPHERMAP_BYTES + 1) },
    );
    expect(await get('/')).toMatch(/^3The board could not read this/);
    expect(logged.at(-1).err.message).toContain('gophermap is larger than');
  });
});

describe('the port', () => {
  test('drops endless, silent and stalled visitors, and serves others meanwhile', async () => {
    const { send, get, portOf, clock, folder, logged } = await startGopher({}, { 'gopher/big': '' });
    truncateSync(join(folder, 'gopher/big'), 2 ** 32);
    expect(String(await send('x'.repeat(MAX_REQUEST_BYTES)))).toMatch(/^3That is not a Gopher selector/);
    const [silent, stalled] = [await dial(portOf()), await dial(portOf())];
    stalled.socket.pause().write('/big\r\n');
    expect(await get('/')).toContain('Message areas');
    await eventually(async () => {
      await clock.advance(MAX_SILENCE_MS);
      expect(logged.map(({ message }) => message)).toContain('A Gopher reply broke off');
    });
    expect(await silent.closed).toBe('');
  });

  test('tells a banned visitor so', async () => {
    const { get, board } = await startGopher({}, {}, { security: { exemptLoopback: false } });
    await board.guard.ban('127.0.0.1', 10, 'test');
    expect(await get('/')).toMatch(/^3Your address is banned/);
  });

  test('is not even opened as a feature while it is off, and follows the config', async () => {
    const { board, folder, portOf, get } = await startGopher({ enabled: false });
    expect(() => board.features.get(gopher)).toThrow('is off');
    const turn = (enabled) => {
      const file = join(folder, 'config/config.hjson');
      const config = JSON.parse(readFileSync(file, 'utf8'));
      config.contentServers.gopher.enabled = enabled;
      writeFileSync(file, JSON.stringify(config));
      return board.replaceSetup(loadSetup(folder).value);
    };
    for (const enabled of [true, false, true]) {
      await turn(enabled);
      expect(portOf() !== undefined).toBe(enabled);
    }
    expect(await get('')).toContain(`\t/msgarea\t127.0.0.1\t${portOf()}\r\n`);
  });
});

describe('the config', () => {
  function load(settings) {
    const { value, diagnostics } = loadSetup(writeGopherBoard(settings));
    return { ...settingsOf(value, gopher), told: diagnostics.map(({ message }) => message).join('\n') };
  }

  test("ENiGMA½'s is understood, less its sample host", () => {
    const settings = { publicHostname: 'another-fine-enigma-bbs.org', port: '70', bannerFile: 'x.asc' };
    expect(load(settings)).toMatchObject({ publicHostname: undefined, port: 70, told: '' });
    expect(LACKING_SETTINGS.has('contentServers.gopher.enabled')).toBe(false);
  });

  test('a flaw is told, and never shows more', () => {
    expect(load({ exposedConfAreas: { local: { include: ['*'], exclude: 'staff' } } })).toMatchObject({
      exposedConfAreas: { local: expect.not.objectContaining({ include: ['*'] }) },
      told: expect.stringContaining('Gopher shows nothing of this conference'),
    });
    expect(load({ address: ['127.0.0.1'] })).toMatchObject({
      enabled: false,
      told: expect.stringContaining('Gopher is off'),
    });
    expect(load({ exposedConfAreas: { locl: {} } }).told).toContain('no such conference');
    expect(load({ staticRoot: 'gone' }).told).toContain('Gopher serves no files');
  });
});

describe('slips that would publish too much', () => {
  const toldOf = (...description) =>
    loadSetup(writeGopherBoard(...description))
      .diagnostics.map(({ message }) => message)
      .join('\n');

  test("the board's own folders are never served", async () => {
    const secrets = ['config/security', 'db', 'backups', 'logs', 'mods', 'mail', 'spool'].map(
      (each) => `${each}/x.txt`,
    );
    const files = Object.fromEntries([...secrets, 'open.txt'].map((path) => [path, 'Text']));
    const config = { scannerTossers: { ftn_bso: { paths: { inbound: 'spool' } } } };
    const { get, folder } = await startGopher({ staticRoot: '.' }, files, config);
    symlinkSync(join(folder, 'config'), join(folder, 'alias'));
    for (const path of [...secrets, 'config/config.hjson', 'alias/config.hjson'])
      expect(await get(`/${path}`), path).toMatch(NOT_FOUND);
    expect(await get('/open.txt')).toBe('Text');
    expect(toldOf({ staticRoot: '.' })).toContain("Gopher never serves the board's config");
    expect(toldOf({ staticRoot: 'config' })).toMatch(/serves no files, as .*config is private/);
  });

  test.each([
    [{ exclude: ['genral'] }, 'Did you mean "general"?'],
    [{ exlude: ['general'] }, 'cannot hold "exlude". Check the spelling.'],
  ])('%j closes the conference', async (slip, told) => {
    const exposedConfAreas = { local: { include: ['*'], ...slip }, other: { include: ['far'] } };
    expect(await (await startGopher({ exposedConfAreas })).links('/msgarea')).toEqual(['/msgarea/other']);
    expect(toldOf({ exposedConfAreas })).toContain(`${told} Until then, Gopher shows nothing`);
  });

  test('lesser ones are told', () => {
    expect(toldOf({ exposedConfAreas: { local: { include: ['genral'], exclude: ['gone'] } } })).toMatch(
      /^(?!.*Until then)(?=.*Did you mean "general").*"gone" matches no area/s,
    );
    expect(toldOf({ publicHostname: 'gopher://bbs.example.org' })).toContain('is not a host name');
    expect(toldOf({ port: 7070 }, {}, { loginServers: { telnet: { enabled: true, port: 7070 } } })).toContain(
      'Gopher and loginServers.telnet both have port 7070',
    );
  });
});
