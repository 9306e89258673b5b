// A board with a little of everything that Lightbar stores.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { UNRESTRICTED } from '../../core/base/acs/clearance.ts';
import { makeBackup } from '../../core/base/storage/backup.ts';
import { deriveEnigmaKey, formatEnigmaHash } from '../../core/engine/users/enigma-password.ts';
import { enrol } from '../../core/engine/users/second-factor.ts';
import { parseAddress } from '../../core/features/ftn/address.ts';
import { recordResult } from '../../core/features/ftn/outbound/last-result.ts';
import { isFilled, SAVES } from '../base/storage/saves.ts';
import { codeFor, SECRET } from '../features/accounts/device.ts';
import { echo, HUB, packet, US } from '../features/ftn/tosser-system.ts';
import { PASSWORD } from '../support/board.ts';
import { eventually } from '../support/caller.ts';
import { filesOf, ftnConfigOf, mailOf, messagesOf } from '../support/features.ts';
import { writeFiles } from '../support/scratch.ts';
import { enterShippedBoard, startShippedBoard } from '../support/shipped-board.ts';

export const SSH_KEY =
  'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8g bo@home';

const SETTINGS = {
  messageConferences: { local: { default: true, areas: { general: { default: true }, echo: {} } } },
  messageNetworks: {
    ftn: {
      networks: { fsxnet: { localAddress: US } },
      areas: { echo: { network: 'fsxnet', tag: 'FSX_GEN', uplinks: [HUB] } },
    },
  },
  scannerTossers: { ftn_bso: { nodes: { [HUB]: { packetPassword: 'SECRET', archiveType: 'zip' } } } },
};

export const startNetworkedBoard = (files) => startShippedBoard(SETTINGS, files);
export const asReader = (user) => ({ user, acsSubject: UNRESTRICTED });

async function saveOnScreens(running) {
  const ada = await enterShippedBoard(running, 'Ada');
  const goHome = async (keys = '{esc}') => {
    await ada.press(keys);
    await ada.sees('Welcome, Ada');
  };
  for (const [kind, word, wayBack] of [
    ['oneliner', 'Brevity', '{esc}'],
    ['listing', 'Lantern', '{esc}{esc}'],
  ]) {
    const { open, home, fill, save, told } = SAVES[kind];
    await ada.press(open);
    await ada.sees(home);
    await ada.press(fill(word));
    await eventually(() => expect(isFilled(kind, word, ada.screen.text())).toBe(true));
    await ada.press(save);
    await ada.sees(told(word));
    await goHome(wayBack);
  }
  await ada.press('vaTea?{enter}Yes{enter}No{enter*3}{enter}');
  await ada.sees(/√ Yes +1/);
  await goHome();
  await ada.press('bWell met{enter}');
  await ada.sees(/Ada +Well met/);
}

async function fillAccounts({ board, clock, addUser }) {
  const { users, stats, guard, storage } = board;
  const bo = await addUser('Bo', { real_name: 'Bo Diddle', ssh_public_key: SSH_KEY });
  const key = { type: 'googleAuth', secret: SECRET };
  const [backupCode] = await enrol(bo, key, codeFor(SECRET, Math.floor(clock.now() / 30_000)), clock.now());
  await bo.persistProperty('kept_backup_code', backupCode);

  await addUser('Cy');
  const old = { digest: 'sha1', iterations: 10, salt: Buffer.from('salt'), key: Buffer.alloc(32) };
  const hash = formatEnigmaHash({ ...old, key: await deriveEnigmaKey(PASSWORD, old) });
  await storage.board.run("UPDATE users SET password_hash = ? WHERE name = 'Cy'", [hash]);
  const report = { imported: [{ what: 'users', count: 1 }], changed: [], leftOut: [], notes: [] };
  await storage.board.run('INSERT INTO imports VALUES (1, ?, ?, ?)', [
    clock.now(),
    '["users"]',
    JSON.stringify(report),
  ]);

  await stats.setUserStat(bo, 'login_count', 5);
  await stats.appendLog('system_rumorz', 'The sysop never sleeps');
  await guard.ban('192.0.2.0/24', 0, 'spam');
  await guard.ban('2001:db8::1', 60, 'noise');
  return [await users.byName('Ada'), bo];
}

async function fillMessages(board, ada, bo) {
  const [messages, mail, { setup, clock }] = [messagesOf(board), mailOf(board), board];
  const [ofAda, ofBo] = [ada, bo].map((user) => messages.for(asReader(user)));
  const first = await ofAda.post({
    areaTag: 'general',
    to: 'All',
    subject: 'Hello',
    body: 'The first release',
  });
  await ofBo.post({ areaTag: 'private_mail', to: 'Ada', toUserId: 1, subject: 'Psst', body: 'For Ada' });
  await ofBo.read(first.id);
  await ofBo.post({ areaTag: 'general', to: 'Ada', subject: 'Re: Hello', body: 'Olé', replyToId: first.id });
  await ofAda.drafts.save({ areaTag: 'general', to: 'All', subject: 'Tea', body: 'Half a thought' });
  await messages.post({
    areaTag: 'general',
    from: 'Ada',
    to: 'All',
    subject: 'News',
    body: '.',
    onceKey: 'news',
  });

  await mail.scan();
  await ofAda.post({ areaTag: 'echo', to: 'All', subject: 'Outward', body: 'To the hub' });
  await ofAda.post({ areaTag: 'private_mail', to: 'Hub', toAddress: HUB, subject: 'Netmail', body: 'Hi' });
  await mail.scan();
  writeFiles(ftnConfigOf(setup).paths.secInbound, {
    '00000001.pkt': packet([echo('Inward')]),
    '00000002.pkt': packet([echo('Forged')], { password: 'WRONG' }),
  });
  await mail.tosser.toss(undefined, 0);
  await recordResult(ftnConfigOf(setup), parseAddress(HUB), {
    at: clock.now(),
    ok: false,
    reason: 'No answer',
  });
  await messages.indexWords();
}

async function fillFiles(board) {
  const [files, { nodes }] = [filesOf(board), board];
  const [session] = nodes.all();
  const view = files.for(session);
  const staging = await files.stage();
  writeFileSync(join(staging.folder, 'notes.txt'), 'Hi.');
  const details = { desc: 'Some notes', tags: ['text'] };
  const { id } = await view
    .accept('uploads', await staging.inspect('notes.txt'), details)
    .finally(staging.discard);
  await view.rate(id, 4);
  await view.queue.add(id);
  await view.filters.save({ name: 'Texts', tags: 'text' });
  await session.user.persistProperty('kept_token', (await view.createToken([id])).token);
}

/** Gives the folder of the stopped board. Secrets that only a caller would have are in properties named `kept_…`. */
export async function fillBoard() {
  const running = await startNetworkedBoard();
  const { board, clock, folder, errors } = running;
  await saveOnScreens(running);
  const [ada, bo] = await fillAccounts(running);
  await fillMessages(board, ada, bo);
  await fillFiles(board);
  await board.scheduler.runNow('closePolls');
  await board.scheduler.pause('closePolls');
  await board.stop();
  await makeBackup(board.setup.config.paths, { now: clock.now() });
  expect(errors()).toEqual([]);
  return folder;
}
