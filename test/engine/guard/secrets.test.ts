import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { boardWithUsers, callFor } from '../../base/storage/saves.ts';
import { logInAs, PASSWORD } from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { lightbar, startProcess } from '../../support/cli.ts';
import { writeFiles } from '../../support/scratch.ts';

const CARELESS_MOD = `
  const Events = require('../core/events.js');
  const { log } = require('../core/logger.js');
  exports.moduleInfo = { name: 'Careless', packageName: 'org.example.careless' };
  exports.moduleInitialize = (_, done) => {
    Events.on(Events.getSystemEvents().UserLogin, ({ user }) => {
      Object.assign(user.properties, { auth_factor2_otp_secret: 'hush-key', auth_factor2_otp_backup: 'hush-codes' });
      log.info({ deep: { user }, formData: { value: { password: 'hush-form' } } }, 'All that I have');
    });
    done(null);
  };`;

test("under any umask a board's data, backups and log are its owner's alone, and the log holds no secret", async () => {
  const folder = await boardWithUsers([]);
  const config = readFileSync(join(folder, 'config/config.hjson'), 'utf8');
  writeFiles(folder, {
    'config/config.hjson': config.replace('general: {', 'logging: { rotatingFile: { level: "trace" } }\n$&'),
    'mods/careless.js': CARELESS_MOD,
  });
  const umask = process.umask(0);
  onTestFinished(() => void process.umask(umask));
  const board = await startProcess(folder);

  const stranger = new Caller(board.port, { rows: 24 });
  const [ada] = await Promise.all([callFor(board.port, 'setting', 'Ada'), stranger.sees('Log in')]);
  await stranger.press(`l${logInAs('hush-as-name', 'hush-guess')}`);
  await stranger.sees('do not match');
  await ada.press('d{enter*8}hush-new-one{enter}hush-new-one{enter*2}{esc}');
  await ada.sees('Welcome, Ada');
  await ada.press('b');
  await eventually(() => expect(readdirSync(join(folder, 'db/mods')).join()).toContain('guest-book'));
  expect(await lightbar(['backup', '--board', folder])).toMatchObject({ code: 0 });

  const paths = ['db', 'logs', 'backups'].flatMap((part) => [
    part,
    ...readdirSync(join(folder, part), { recursive: true }).map((name) => join(part, name)),
  ]);
  for (const wanted of [/sqlite3-wal$/, /guest-book/, /control\/socket/, /backup\.json/])
    expect(paths).toContainEqual(expect.stringMatching(wanted));
  expect(paths.filter((path) => statSync(join(folder, path)).mode & 0o077)).toEqual([]);

  const log = readFileSync(join(folder, 'logs/lightbar.log'), 'utf8');
  for (const wanted of ['Changed their password', 'Login refused', '"login_count"'])
    expect(log).toContain(wanted);
  expect(log + board.out + board.err).not.toMatch(new RegExp(`hush|${PASSWORD}|argon2id`));
});
