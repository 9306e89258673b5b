import { join as joinPath } from 'node:path';
import { expect, test, vi } from 'vitest';
import { splitSauce } from '../../../core/base/text/sauce.ts';
import { verbatim } from '../../../core/base/text/styled.ts';
import { findPostArgsProblems, postScheduled } from '../../../core/features/messages/scheduled-post.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { idsIn, openMessages } from './message-base.ts';

const CODES = { BN: '|15The Lantern', LC: verbatim('%BN{to}|07'), AC: '3' };

async function openEvent(template) {
  const base = await openMessages();
  const boardFolder = scratchFolder({ 'ad.txt': template });
  const fire = (args, dueTime = 'advert 1') =>
    postScheduled({
      args,
      dueTime,
      messages: base.messages,
      boardFolder,
      now: base.clock.now(),
      lookUpCode: (code) => CODES[code],
      defaultFrom: 'Sysop',
      stripSauce: (file) => splitSauce(file).picture,
    });
  return { ...base, boardFolder, fire, ada: await base.join('Ada') };
}

test('fields and predefined codes are filled once, and all else stays', async () => {
  const { fire, ada } = await openEvent(
    '{to}/{from:>6}/{subject}/{ts}\r\n%BN |BN {BN} %LC %AC\r\n100%ZZ |07 {other} http://x/%E2%82%AC',
  );
  await fire(['general', 'ad.txt']);
  expect(await ada.get(1)).toMatchObject({
    to: 'All',
    from: 'Sysop',
    subject: 'Automated Post',
    body: [
      'All/ Sysop/Automated Post/Tue, January 1st, 2030',
      'The Lantern The Lantern The Lantern %BN{to}|07 3',
      '100%ZZ |07 {other} http://x/%E2%82%AC',
    ].join('\n'),
  });
});

test('options name the post, and may hold codes', async () => {
  const { fire, ada, boardFolder } = await openEvent('{subject}');
  const options = { to: 'You', from: '%BN', subject: 'News of {ts}', tsFormat: 'YYYY' };
  await fire(['general', joinPath(boardFolder, 'ad.txt'), JSON.stringify(options)]);
  expect(await ada.get(1)).toMatchObject({ to: 'You', from: 'The Lantern', body: 'News of 2030' });
});

const SAUCE = `\x1aSAUCE00${' '.repeat(121)}`;
test.each([
  ['CP437 ANSI', Buffer.from(`\x1b[1m\xdb\xb0${SAUCE}`, 'latin1'), undefined, '\x1b[1m█░', 'cp437'],
  ['UTF-8', '\ufeff█ é', undefined, '█ é', 'utf8'],
  ['ASCII', 'plain', undefined, 'plain', undefined],
  ['CP437 that would pass for UTF-8', Buffer.from([0xdb, 0xb0]), 'cp437', '█░', 'cp437'],
])('a template in %s', async (_, template, templateEncoding, body, encoding) => {
  const { fire, ada } = await openEvent(template);
  await fire(['general', 'ad.txt', { ...(templateEncoding && { templateEncoding }) }]);
  const message = await ada.get(1);
  expect([message.body, message.meta.System?.explicit_encoding]).toEqual([body, encoding]);
});

test('a retry reaches only the areas that were missed, and the next due time posts again', async () => {
  const { fire, ada, database } = await openEvent('Call us');
  const args = ['general, fsx_bot,general', 'ad.txt'];
  await database.exec(
    "CREATE TRIGGER fault AFTER INSERT ON message_once_keys WHEN new.message_id = 2 BEGIN SELECT RAISE(ABORT, 'disk full'); END",
  );
  await expect(fire(args)).rejects.toThrow('disk full');
  await database.exec('DROP TRIGGER fault');
  expect((await fire(args)).map(({ header }) => header?.areaTag)).toEqual([undefined, 'fsx_bot']);
  await fire(args);
  await fire(args, 'advert 2');
  expect([await idsIn(ada), await idsIn(ada, 'fsx_bot')]).toEqual([
    [1, 3],
    [2, 4],
  ]);
});

test.each([
  [[], 'The first argument must list area tags'],
  [['general'], 'The second argument must be the path'],
  [['general,fsx_bo', 'ad.txt'], 'There is no message area "fsx_bo". Did you mean "fsx_bot"?'],
  [['general,private_mail', 'ad.txt'], 'private_mail is not one'],
  [['general', 'ad.txt', '{subject: x}'], 'must be a JSON object'],
  [['general', 'ad.txt', '{"subject": 5}'], '"subject" must be text'],
  [['general', 'ad.txt', '{"templateEncoding": "cp4377"}'], 'There is no encoding "cp4377"'],
  [['general', 'none.txt'], 'none.txt does not exist'],
  [['general', '.'], 'is not a plain file'],
])('the args %j post nothing', async (args, cause) => {
  const { fire, messages } = await openEvent('Call us');
  const stored = vi.fn();
  messages.onStored(stored);
  await expect(fire(args)).rejects.toThrow(cause);
  expect(stored).not.toHaveBeenCalled();
});

test('a check tells which argument is at fault', async () => {
  const config = (await openMessages()).configure();
  expect(findPostArgsProblems(['general', 'ad.txt'], config)).toEqual([]);
  expect(findPostArgsProblems(['nowhere', 'ad.txt', '{"subjet": "x"}'], config)).toEqual([
    { severity: 'error', index: 0, message: expect.stringContaining('"nowhere"') },
    { severity: 'warning', index: 2, message: 'The option "subjet" has no effect. Did you mean "subject"?' },
  ]);
});
