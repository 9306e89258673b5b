import fs, { cpSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { POLL_MS, QUIET_MS } from '../../../core/base/watching/file-watcher.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { watchBoard } from '../../../core/tools/reload/reloader.ts';
import { startBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';

const config = (name = 'First', more = '') => `{
  general: { boardName: "${name}" }
  loginServers: { telnet: { address: "127.0.0.1", port: 0, firstMenu: "hall" } }
  theme: { default: "plain", preLogin: "plain" }
  ${more}
}`;
const room = (art, other) =>
  `{ art: "${art}", form: { 0: { actionKeys: [{ keys: ["n"], action: "@menu:${other}" }, { keys: ["q"], action: "@systemMethod:logoff" }] } } }`;
const menus = (yardArt = 'yard', more = '') => `{
  ${more}
  menus: {
    hall: ${room('hall', 'yard')}
    yard: ${room(yardArt, 'hall')}
  }
}`;
const THEME = '{ info: { name: "Plain", author: "Us" } }';
const BOARD = {
  'config/config.hjson': config(),
  'config/menu.hjson': menus(),
  'art/general/hall.ans': 'The hall',
  'art/general/yard.ans': 'The yard of %BN',
  'art/general/shed.ans': 'The shed',
  'art/themes/plain/theme.hjson': THEME,
};

async function watched(files = {}, prepare = (_folder) => {}) {
  const folder = scratchFolder({ ...BOARD, ...files });
  prepare(folder);
  const running = await startBoard(folder);
  const results = [];
  const watch = await watchBoard(running.board, {
    ...loadSetup(folder, {}),
    env: {},
    onResult: (result) => results.push(result),
  });
  onTestFinished(() => watch.close());
  const caller = running.call();
  await caller.sees('hall');

  /** Makes a change, and lets time pass until the board has reloaded it. */
  async function reloads(change) {
    const before = results.length;
    if (typeof change === 'function') change();
    else writeFiles(folder, change);
    await eventually(async () => {
      await running.clock.advance(QUIET_MS);
      expect(results.length).toBeGreaterThan(before);
    });
    return results.at(-1);
  }
  async function yardShows(text) {
    await caller.press('n');
    await caller.seesRows(text);
    await caller.press('n');
    await caller.sees('hall');
  }
  const warnings = (pattern) =>
    running.logged.filter(({ level, message }) => level === 'warn' && pattern.test(message));
  return {
    ...running,
    caller,
    watch,
    results,
    reloads,
    yardShows,
    warnings,
    at: (name) => join(folder, name),
  };
}

describe('a caller stays on and sees at the next screen', () => {
  test('a changed config, menu and picture', async () => {
    const { reloads, yardShows, errors } = await watched();
    await reloads({ 'config/config.hjson': config('Second') });
    await yardShows('The yard of Second');
    await reloads({ 'config/menu.hjson': menus('shed') });
    await yardShows('The shed');
    await reloads({ 'art/general/shed.ans': 'A new shed' });
    await yardShows('A new shed');
    expect(errors()).toEqual([]);
  });

  test('an include outside the board, named after the start', async () => {
    const { reloads, yardShows } = await watched();
    const outside = scratchFolder({ 'more.hjson': '{ picture: "shed" }' });
    const includes = `includes: [${JSON.stringify(join(outside, 'more.hjson'))}]`;
    await reloads({ 'config/menu.hjson': menus('@reference:picture', includes) });
    await yardShows('The shed');
    await reloads(() => writeFiles(outside, { 'more.hjson': '{ picture: "yard" }' }));
    await yardShows('The yard of First');
  });

  test('an @file that appears later, in folders that do not exist yet', async () => {
    const { reloads, yardShows } = await watched({ 'config/config.hjson': config('@file:../a/b/name.txt') });
    await reloads({ 'a/b/name.txt': 'Late' });
    await yardShows('The yard of Late');
    await reloads({ 'a/b/name.txt': 'Later' });
    await yardShows('The yard of Later');
  });

  test('a theme that is added, changed and removed', async () => {
    const { reloads, yardShows, at, board } = await watched();
    const ids = () => board.setup.themes.all.map(({ id }) => id);
    await reloads({ 'art/themes/night/theme.hjson': THEME, 'art/themes/night/yard.ans': 'Dark yard' });
    expect(ids()).toEqual(['night', 'plain']);
    await reloads({ 'art/themes/night/theme.hjson': THEME.replace('Plain', 'Night') });
    expect(board.setup.themes.get('night').info.name).toBe('Night');
    await reloads(() => {
      rmSync(at('art/themes/plain'), { recursive: true });
      writeFileSync(at('config/config.hjson'), config().replaceAll('plain', 'night'));
    });
    expect(ids()).toEqual(['night']);
    await yardShows('Dark yard');
  });

  test('art named by a path', async () => {
    const { reloads, yardShows } = await watched({
      'config/menu.hjson': menus('screens/news'),
      'screens/news.ans': 'Old news',
    });
    await yardShows('Old news');
    await reloads({ 'screens/news.ans': 'Fresh news' });
    await yardShows('Fresh news');
  });

  test('a changed mod', async () => {
    const mod = (word) => `exports.say = (menu) => menu.client.term.write(' ${word}');`;
    const { reloads, caller, board } = await watched({
      'config/menu.hjson': menus().replace(
        '"@menu:yard" }',
        '"@menu:yard" }, { keys: ["s"], action: "@method:talk:say" }',
      ),
      'mods/talk/talk.js': mod('one'),
    });
    const { menus: parsed } = board.setup;
    await caller.press('s');
    await caller.sees('The hall one');
    await reloads({ 'mods/talk/talk.js': mod('two') });
    await caller.press('s');
    await caller.sees('The hall one two');
    expect(board.setup.menus).toBe(parsed);
  });
});

test('the menus of a mod that is dropped in are reloaded', async () => {
  const { reloads, board } = await watched();
  await reloads({ 'mods/quiz/quiz.js': '', 'mods/quiz/mod.hjson': '{ menus: { quiz: { art: "shed" } } }' });
  expect(Object.keys(board.setup.menus.menus)).toContain('quiz');
});

test('a changed paths.mods stops the old mods, and runs the code and menus of the new', async () => {
  const mod = (name) => `
    const { MenuModule } = require('../../core/menu_module.js');
    exports.moduleInfo = { name: 'Sign', packageName: 'org.example.sign' };
    exports.moduleInitialize = (_info, done) => {
      require('../../core/logger.js').log.warn('started ${name}');
      done();
    };
    exports.getModule = class extends MenuModule {
      finishedLoading() {
        this.client.term.write('${name} sign');
        this.client.waitForKeyPress(() => this.prevMenu());
      }
    };`;
  const yard = '{ module: "@userModule:sign", form: {} }';
  const { reloads, yardShows, warnings, board } = await watched({
    'config/menu.hjson': `menus: { hall: ${room('hall', 'yard')} }`,
    'mods/sign/sign.js': mod('old'),
    'mods/sign/mod.hjson': `menus: { yard: ${yard} }`,
    'mods/extra/extra.js': mod('extra'),
    'other/sign/sign.js': mod('new'),
    'other/sign/mod.hjson': `menus: { yard: ${yard} }`,
  });
  await yardShows('old sign');
  await reloads({ 'config/config.hjson': config('First', 'paths: { mods: "other" }') });
  await yardShows('new sign');
  expect(board.mods.all.map(({ name }) => name)).toEqual(['sign']);
  expect(warnings(/started new/)).toHaveLength(1);
  await reloads({ 'other/sign/sign.js': mod('newer') });
  await yardShows('newer sign');
});

test('a flaw that the board started with holds up no save, but a new one costs no running event', async () => {
  const events = (interval) =>
    `eventScheduler: { events: { bad: { action: "true" , interval: "x" }, good: { action: "true", interval: "${interval}" } } }`;
  const { reloads, yardShows, board } = await watched({
    'config/config.hjson': config('First', events('never')),
  });
  expect((await reloads({ 'config/config.hjson': config('Second', events('never')) })).errors).toEqual([]);
  const { errors } = await reloads({ 'config/config.hjson': config('Third', events('nevre')) });
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('events.good.interval')]);
  expect(board.scheduler.list().map(({ name }) => name)).toContain('good');
  await yardShows('The yard of Second');
});

test('achievements that appear are reloaded', async () => {
  const { reloads, board } = await watched();
  await reloads({ 'config/achievements.hjson': '{ enabled: true }' });
  expect(board.setup.settings.get('achievements').enabled).toBe(true);
});

describe('each of two saves in a row is seen, when the editor', () => {
  const ways = {
    'renames a new file into place': (path, text) => {
      writeFileSync(`${path}.tmp`, text);
      renameSync(`${path}.tmp`, path);
    },
    'moves the old file away first': (path, text) => {
      renameSync(path, `${path}~`);
      writeFileSync(path, text);
    },
    'keeps the size and the date': (path, text) => {
      const { atime, mtime } = fs.statSync(path);
      writeFileSync(path, text);
      fs.utimesSync(path, atime, mtime);
    },
    'swaps the folder for a copy': (path, text) => {
      const folder = join(path, '..');
      cpSync(folder, `${folder}.new`, { recursive: true });
      writeFileSync(path.replace(folder, `${folder}.new`), text);
      renameSync(folder, fs.mkdtempSync(`${folder}.old`));
      renameSync(`${folder}.new`, folder);
    },
    'removes the folder and makes it again': (path, text) => {
      const [folder, copy] = [join(path, '..'), scratchFolder()];
      cpSync(folder, copy, { recursive: true });
      rmSync(folder, { recursive: true });
      cpSync(copy, folder, { recursive: true });
      writeFileSync(path, text);
    },
  };
  test.each(Object.entries(ways))('%s', async (_, save) => {
    const { reloads, yardShows, at, errors } = await watched();
    for (const word of ['Other', 'Third']) {
      await reloads(() => save(at('config/config.hjson'), config(word)));
      await reloads(() => save(at('art/general/yard.ans'), `${word} at %BN`));
      await yardShows(`${word} at ${word}`);
    }
    await reloads({ 'art/general/yard.ans': 'Plainly saved' });
    await yardShows('Plainly saved');
    expect(errors()).toEqual([]);
  });

  test('writes the target of a link, or points the link elsewhere', async () => {
    const outside = scratchFolder({ 'v1/config.hjson': config('One'), 'v2/config.hjson': config('Four') });
    const { reloads, yardShows } = await watched({}, (folder) => {
      symlinkSync('v1', join(outside, 'current'));
      rmSync(join(folder, 'config/config.hjson'));
      symlinkSync(join(outside, 'current/config.hjson'), join(folder, 'config/config.hjson'));
      symlinkSync('..', join(folder, 'art/general/circle'));
    });
    for (const word of ['Two', 'Three']) {
      await reloads(() =>
        ways['renames a new file into place'](join(outside, 'v1/config.hjson'), config(word)),
      );
      await yardShows(`The yard of ${word}`);
    }
    await reloads(() => {
      symlinkSync('v2', join(outside, 'next'));
      renameSync(join(outside, 'next'), join(outside, 'current'));
    });
    await yardShows('The yard of Four');
    await reloads(() => writeFiles(outside, { 'v2/config.hjson': config('Five') }));
    await yardShows('The yard of Five');
  });
});

describe('the last good version stays', () => {
  test('through a syntax error, which is logged once with its place, while art still changes', async () => {
    const { reloads, yardShows, logged, at } = await watched();
    const { errors } = await reloads({ 'config/menu.hjson': menus('shed', 'broken: [ }') });
    expect(errors).toMatchObject([{ file: at('config/menu.hjson'), line: 2 }]);
    await yardShows('The yard of First');
    await reloads({ 'art/general/yard.ans': 'Swept yard' });
    await yardShows('Swept yard');
    expect(logged.filter(({ level }) => level === 'error')).toMatchObject([
      {
        file: at('config/menu.hjson'),
        line: 2,
        message: expect.stringMatching(/^config.menu.hjson:2: error: /),
      },
    ]);
    expect((await reloads({ 'config/menu.hjson': menus('shed') })).errors).toEqual([]);
    await yardShows('The shed');
  });

  test('through a mistake that only the checks find', async () => {
    const { reloads, yardShows, errors } = await watched();
    await reloads({ 'config/config.hjson': config('Second').replace('"hall"', '"hal"') });
    expect(errors()).toEqual([expect.stringMatching(/^config.config.hjson:3: error: .*"hall"/)]);
    await yardShows('The yard of First');
  });

  test('until the mod that a menu names appears', async () => {
    const { reloads, yardShows } = await watched();
    const modded = menus('shed').replace('yard: {', 'yard: { module: "@userModule:tools",');
    expect((await reloads({ 'config/menu.hjson': modded })).errors).not.toEqual([]);
    await yardShows('The yard of First');
    await reloads({
      'mods/tools.js': `exports.getModule = class extends require('lightbar-bbs').MenuModule {
        mciReady(mciData) { return this.standardMCIReadyHandler(mciData); }
      };`,
    });
    await yardShows('The shed');
  });

  test('until a missing include appears', async () => {
    const { reloads, yardShows } = await watched();
    const includes = 'includes: ["parts/more.hjson"]';
    expect((await reloads({ 'config/menu.hjson': menus('shed', includes) })).errors).toHaveLength(1);
    await yardShows('The yard of First');
    await reloads({ 'config/parts/more.hjson': '{}' });
    await yardShows('The shed');
  });

  test.each([
    ['emptied', (path) => writeFileSync(path, '')],
    ['removed', (path) => rmSync(path)],
  ])('while a slow save has %s the config', async (_, startSave) => {
    const { reloads, yardShows, at } = await watched({
      'config/menu.hjson': menus().replace('menus: {', `menus: {\ntelnetConnected: { next: "hall" }`),
    });
    expect((await reloads(() => startSave(at('config/config.hjson')))).errors).toHaveLength(1);
    await yardShows('The yard of First');
    await reloads({ 'config/config.hjson': config('Second') });
    await yardShows('The yard of Second');
  });
});

test('an error that the board already had does not hold up a save, though its line moves', async () => {
  const faulty = (name) =>
    config(name).replace('loginServers: {', 'loginServers: { ssh: { enabled: true, address: "127.0.0.1" },');
  const { reloads, yardShows } = await watched({ 'config/config.hjson': faulty('First') });
  const { errors } = await reloads({ 'config/config.hjson': `\n\n${faulty('Second')}` });
  expect(errors).toEqual([]);
  await yardShows('The yard of Second');
});

test('a warning is logged once, and again only if it was mended and came back', async () => {
  const { reloads, warnings } = await watched();
  const slip = 'term: { checkUtf8Encodng: true }';
  await reloads({ 'config/config.hjson': config('A', slip) });
  await reloads({ 'config/config.hjson': config('B', `\n${slip}`) });
  await reloads({ 'art/general/yard.ans': 'Other' });
  expect(warnings(/checkUtf8Encodng/)).toMatchObject([{ line: 5 }]);
  await reloads({ 'config/config.hjson': config('C') });
  await reloads({ 'config/config.hjson': config('D', slip) });
  expect(warnings(/checkUtf8Encodng/)).toHaveLength(2);
});

test('a setting that needs a restart is logged and keeps its value, while the rest applies', async () => {
  const { reloads, yardShows, warnings, board, at } = await watched();
  const changed = (name) =>
    config(name, 'paths: { db: "elsewhere" }, logging: { rotatingFile: { level: "debug" } }').replace(
      'port: 0',
      'port: 1',
    );
  await reloads({ 'config/config.hjson': changed('Second') });
  await reloads({ 'config/config.hjson': changed('Third') });
  await yardShows('The yard of Third');
  expect(warnings(/needs a restart/).map(({ message }) => /:\d+: .* to (\S+)/.exec(message)[1])).toEqual([
    'loginServers.telnet.port',
    'paths.db',
    'logging.rotatingFile.level',
  ]);
  expect(board.setup.config).toMatchObject({
    loginServers: { telnet: { port: 0 } },
    paths: { db: at('db') },
    logging: { rotatingFile: { level: 'info' } },
  });
});

test('art alone is reloaded without reading the config again', async () => {
  const { reloads, board } = await watched();
  const before = board.setup;
  await reloads({ 'art/general/yard.ans': 'Other', 'art/themes/plain/hall.ans': 'Another hall' });
  expect(board.setup.art).not.toBe(before.art);
  expect(board.setup.config).toBe(before.config);
  expect(board.setup.themes).toBe(before.themes);
});

test('packages, databases, logs and swap files are no change, and no timer runs while idle', async () => {
  const { reloads, at, clock, watch, caller, board } = await watched({ 'mods/talk/talk.js': '' }, (folder) =>
    mkdirSync(join(folder, 'mods/talk/node_modules')),
  );
  caller.hangUp();
  await eventually(() => expect(board.nodes.size).toBe(0));
  const idleTimers = clock.pendingTimers;
  const noise = [
    'mods/talk/node_modules/x.js',
    'mods/talk/data.sqlite3-wal',
    'db/x',
    'logs/x',
    'art/general/.yard.ans.swp',
  ];
  const { paths } = await reloads({
    ...Object.fromEntries(noise.map((name) => [name, 'x'])),
    'mods/talk/talk.js': '//',
  });
  expect(paths).toEqual([at('mods/talk/talk.js')]);
  await eventually(async () => {
    await clock.advance(QUIET_MS);
    expect(clock.pendingTimers).toBe(idleTimers);
  });
  await watch.close();
});

test.each(['LIGHTBAR_POLL_FILES', 'CHOKIDAR_USEPOLLING'])(
  'with %s set, a save is found by looking',
  async (name) => {
    vi.stubEnv(name, '1');
    onTestFinished(() => vi.unstubAllEnvs());
    const { at, clock, results, yardShows } = await watched();
    writeFileSync(at('art/general/yard.ans'), 'Swept yard');
    await clock.advance(POLL_MS + QUIET_MS);
    await eventually(() => expect(results).toMatchObject([{ paths: [at('art/general/yard.ans')] }]));
    await yardShows('Swept yard');
  },
);

test('when the system gives no watches, the board warns once and runs on', async () => {
  const refusal = vi.spyOn(fs, 'watch').mockImplementation(() => {
    throw Object.assign(new Error('no room'), { code: 'ENOSPC' });
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    refusal.mockRestore();
    syncBuiltinESMExports();
  });
  const { warnings, yardShows } = await watched();
  expect(warnings(/max_user_watches/)).toHaveLength(1);
  await yardShows('The yard of First');
});
