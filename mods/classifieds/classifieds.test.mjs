import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startTestBoard } from 'lightbar-bbs/testing';

const DAY_MS = 24 * 60 * 60 * 1000;

/** The settings are given here, so that the tests do not depend on what the sysop has chosen. */
async function start(t, settings = {}) {
  const classifieds = { adsPerUser: 5, daysToKeep: 30, isOnWeb: false, ...settings };
  const board = await startTestBoard({ modSettings: { classifieds } });
  t.after(async () => {
    await board.stop();
    assert.deepEqual(board.errors, []);
  });
  // The first user is the sysop.
  await board.addUser('Sam');
  return board;
}

const call = (board, user) => board.call({ user, menu: 'classifieds' });
const place = (caller, title, price = '', details = '') =>
  caller.press(`a${title}{tab}${price}{tab}${details}{tab}{enter}`);

test('an ad needs a title, shows as it was written, and is counted', async (t) => {
  const ada = await call(await start(t), 'Ada');
  await ada.sees('There are no ads yet');
  await ada.press('rda{tab}');
  await ada.sees('Say what you are selling.');
  await ada.press('{esc}');
  await place(ada, '|04Modem', '$20', 'Does |UN{enter}14.4k');
  await ada.sees(/\|04Modem +\$20 +Ada/);
  await ada.sees(/Does \|UN.*\n.*14\.4k/);
  await ada.sees(/Ads on the board +1/);
});

test('a reply is private mail to the advertiser, and comes back to the same ad', async (t) => {
  const board = await start(t);
  const ada = await call(board, 'Ada');
  await place(ada, 'Modem', '$20', 'Hardly used');
  await place(ada, 'Mouse');
  const bo = await call(board, 'Bo');
  await bo.press('{down}r');
  await bo.sees('Your ad: Modem');
  await bo.press('Would you take $15?{ctrl+s}');
  await bo.sees('Your reply was sent to Ada.');
  await bo.sees('Hardly used');
  const mail = await board.mailOf('Ada');
  assert.deepEqual(
    mail.map(({ from, subject, body }) => [from, subject, body.trim()]),
    [['Bo', 'Your ad: Modem', 'Would you take $15?']],
  );
});

test("there is no reply to one's own ad, or to one that has been deleted", async (t) => {
  const board = await start(t);
  const ada = await call(board, 'Ada');
  await place(ada, 'Modem');
  const bo = await call(board, 'Bo');
  await ada.press('r');
  await ada.sees('That is your own ad.');
  await ada.press(' d');
  await ada.press('y');
  await bo.press('r');
  await bo.sees('That ad has been deleted.');
  await bo.press(' ');
  await bo.sees('There are no ads yet');
});

test('deleting asks first, and is for the advertiser and the sysop', async (t) => {
  const board = await start(t);
  const ada = await call(board, 'Ada');
  await place(ada, 'Modem');
  await place(ada, 'Mouse');
  const bo = await call(board, 'Bo');
  await bo.press('d');
  await bo.sees('only your own');
  await ada.press('d');
  await ada.sees('Delete "Mouse"?');
  await ada.press('n');
  await ada.sees(/Ads on the board +2/);
  await ada.press('{down}d');
  await ada.press('y');
  await ada.sees(/Ads on the board +1.*Mouse/s);
  const sysop = await call(board, 'Sam');
  await sysop.press('d');
  await sysop.press('y');
  await sysop.sees('There are no ads yet');
});

test('a long list scrolls to its end, and a caller can fill only their share of it', async (t) => {
  const ada = await call(await start(t, { adsPerUser: 55 }), 'Ada');
  for (let n = 1; n <= 55; n++) await place(ada, `D${n}`, '', `No. ${n}.`);
  await ada.press('{end}');
  await ada.sees('No. 1.');
  await ada.press('d');
  await ada.press('y');
  await ada.sees('No. 2.');
  await place(ada, 'Last');
  await ada.press('a');
  await ada.sees('55 at most');
});

test('the digest posts each ad once, and old ads go', async (t) => {
  const [{ tag: digestArea }] = (await start(t)).access.messages.areas();
  const board = await start(t, { digestArea, daysToKeep: 2 });
  const ada = await call(board, 'Ada');
  const night = async () => {
    await board.advance(DAY_MS);
    await board.runEvent('classifiedsDigest');
  };
  await place(ada, 'Modem', '$20', 'Hardly used');
  await place(ada, 'Mouse');
  await night();
  await night();
  await place(ada, 'Monitor');
  await night();
  assert.deepEqual(
    (await board.messagesIn(digestArea)).map(({ subject, body }) => [subject, body.trim()]),
    [
      ['2 new classified ads', 'Modem ($20), from Ada\nHardly used\n\nMouse, from Ada'],
      ['A new classified ad', 'Monitor, from Ada'],
    ],
  );
  await (await call(board, 'Bo')).sees(/Ads on the board +1.*Monitor/s);
});

test('the web page is there only if the sysop asks for it', async (t) => {
  assert.equal((await (await start(t)).fetch('/classifieds')).status, 404);
  const board = await start(t, { isOnWeb: true });
  await place(await call(board, 'Ada'), '<b>Modem', '$20');
  assert.match(await (await board.fetch('/classifieds')).text(), /<h2>&#60;b&#62;Modem \(\$20\)<\/h2>/);
});
