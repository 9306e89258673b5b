// One area on FidoNet and on a small second network, which uses nothing but the joint.
import { expect, onTestFinished, test } from 'vitest';
import { Database, IN_MEMORY } from '../../../core/base/storage/database.ts';
import { migrate } from '../../../core/base/storage/migrations.ts';
import { CONTRIBUTIONS } from '../../../core/features/index.ts';
import { NetworkExchange } from '../../../core/features/messages/network-exchange.ts';
import { selectHeaders } from '../../../core/features/messages/rows.ts';
import { messagesSchema } from '../../../core/features/messages/schema.ts';
import { echo, HUB, openSystem, packet, subjects } from '../ftn/tosser-system.ts';
import { idsIn, note, openMessages } from './message-base.ts';

const DAY = 86_400_000;

/** Its addresses look like `Jo!loft`. */
const PIGEON = {
  name: 'pigeon',
  areas: () => ['general'],
  addresses: {
    parse(text) {
      const [, to, toAddress] = /^(.*)(![a-z]+)$/.exec(text) ?? [];
      return toAddress && { to, toAddress };
    },
    canSend: () => true,
    replyBody: (_, body) => `Coo. ${body}`,
  },
};
const contributions = [...CONTRIBUTIONS, { messageNetwork: PIGEON }];

async function onBothNetworks(settings) {
  const system = await openSystem(settings, { contributions });
  const { database, messages, tosser } = system;
  const exchange = messages.exchangeWith(PIGEON);
  return {
    ...system,
    async fromPigeon(subject, more) {
      const arriving = note({
        subject,
        network: 'pigeon',
        networkId: subject,
        duplicateKey: subject,
        ...more,
      });
      const [outcome] = await database.transaction((queries) =>
        messages.exchange.insert(queries, [arriving]),
      );
      return outcome;
    },
    toPigeon: () =>
      database.transaction(async (queries) => {
        const sent = [];
        const mark = await exchange.exportMark(queries, 'general');
        for await (const batch of exchange.unsent(queries, 'general', mark)) sent.push(...batch);
        for await (const batch of exchange.waitingMail(queries)) sent.push(...batch);
        const records = sent.map(({ id }) => ({ id, networkId: `p${id}`, duplicateKey: `p${id}` }));
        await exchange.recordSent(queries, records);
        await exchange.setExportMark(queries, 'general', await exchange.newestId(queries, 'general'));
        return subjects(sent);
      }),
    async fromFido(...echoes) {
      system.drop(packet(echoes));
      await tosser.toss();
    },
    async toFido() {
      await tosser.scan();
      return system.collect();
    },
  };
}

test('a message goes out once on each network but the one it came from', async () => {
  const { post, fromFido, fromPigeon, toFido, toPigeon, database } = await onBothNetworks();
  await post({ subject: 'Local' });
  await fromFido(echo('Fido'));
  await fromPigeon('Pigeon');
  await fromPigeon('No id', { networkId: undefined });
  await fromPigeon('From nowhere', { network: undefined });
  expect(await toPigeon()).toEqual(['Local', 'Fido']);
  expect(subjects(await toFido())).toEqual(['Local', 'Pigeon', 'No id']);
  // The ids hold even where the marks are lost.
  await database.run('UPDATE message_export_marks SET message_id = 0');
  expect([await toPigeon(), await toFido()]).toEqual([[], []]);
});

test('each network knows a message by its own id, for replies and for duplicates', async () => {
  const { post, fromFido, fromPigeon, toFido, toPigeon, stored, messages, database } = await onBothNetworks();
  const id = await post({ subject: 'Local' });
  const [{ msgId }] = await toFido();
  await toPigeon();
  expect(await messages.exchangeWith(PIGEON).networkIds(database, [id])).toEqual(new Map([[id, `p${id}`]]));
  expect(await fromPigeon(`p${id}`)).toEqual({ status: 'duplicate', firstId: id });

  await fromPigeon('Reply', { replyToNetworkId: `p${id}` });
  const [reply] = await toFido();
  expect(reply).toMatchObject({ subject: 'Reply', replyTo: msgId });
  await fromFido(
    echo('Come back', { msgId: reply.msgId }),
    echo('Answer', { kludges: [`REPLY: ${reply.msgId}`] }),
    echo('Stranger', { kludges: ['REPLY: Reply'] }),
    echo('Early stranger', { kludges: ['REPLY: Late'] }),
  );
  await fromPigeon('Late');
  expect((await stored()).map(({ subject, replyToId }) => [subject, replyToId])).toEqual([
    ['Local', undefined],
    ['Reply', 1],
    ['Answer', 2],
    ['Stranger', undefined],
    ['Early stranger', undefined],
    ['Late', undefined],
  ]);
});

test('private mail belongs to the network that can read its address', async () => {
  const routes = { '21:*': { address: HUB } };
  const { post, toFido, toPigeon, messages, tosser } = await onBothNetworks({ netMail: { routes } });
  const { addressing } = messages;
  for (const subject of ['Jo!loft', 'Jo @ 21:9/9'])
    await post({ areaTag: 'private_mail', subject, ...(await addressing.find(subject)) });
  expect((await tosser.status()).unexported).toMatchObject([{ to: '21:9/9' }]);
  expect(await toPigeon()).toEqual(['Jo!loft']);
  expect(subjects(await toFido())).toEqual(['Jo @ 21:9/9']);

  await post({ areaTag: 'private_mail', toAddress: 'nowhere' });
  expect((await tosser.status()).unexported).toMatchObject([{ to: 'nowhere', isStuck: true }]);
  expect(['!loft', '21:9/9', 'nowhere'].map((to) => addressing.canSendTo(to))).toEqual([true, true, false]);

  const meta = { FtnKludge: { REPLYTO: '21:1/50 UUCP' } };
  const parent = { from: 'Jo', fromAddress: '!loft', fromNetwork: 'pigeon', meta };
  const addressee = addressing.replyAddressee(parent);
  expect(addressee).toEqual({ to: 'Jo', toAddress: '!loft' });
  expect(addressing.replyBody(parent, { ...addressee, body: 'Hi' })).toBe('Coo. Hi');
});

const SMALL_AREA = { messageConferences: { local: { areas: { general: { maxMessages: 1 } } } } };

test('trimming waits for the slowest network, even one whose settings are broken', async () => {
  const config = { ...SMALL_AREA, messageNetworks: { ftn: { networks: 7, areas: { GENERAL: 'broken' } } } };
  const { messages, database, post, join } = await openMessages({ config, contributions });
  const ada = await join('Ada');
  for (let count = 0; count < 5; count++) await post();
  const leftAfter = async (name, mark) => {
    await messages.exchangeWith({ name }).setExportMark(database, 'general', mark);
    await messages.trim();
    return idsIn(ada);
  };
  expect(await leftAfter('pigeon', 3)).toEqual([1, 2, 3, 4, 5]);
  expect(await leftAfter('ftn', 2)).toEqual([3, 4, 5]);
  expect(await leftAfter('ftn', 5)).toEqual([4, 5]);
});

test('what a network had not sent when it vanished from the config is kept for 30 days', async () => {
  const { messages, database, post, join, clock } = await openMessages({ config: SMALL_AREA });
  const ada = await join('Ada');
  for (let count = 0; count < 3; count++) await post();
  await messages.exchangeWith({ name: 'ftn' }).setExportMark(database, 'general', 1);
  const leftAfter = async (days) => {
    await clock.advance(days * DAY);
    await post();
    await messages.trim();
    return idsIn(ada);
  };
  expect(await leftAfter(29)).toEqual([2, 3, 4]);
  expect(await leftAfter(2)).toEqual([4, 5]);
});

test("an upgrade takes the marks and ids that are there for FidoNet's, and rewrites no message", async () => {
  const database = await Database.open(IN_MEMORY);
  onTestFinished(() => database.close());
  await migrate(database, [{ name: 'messages', migrations: messagesSchema.migrations.slice(0, 2) }]);
  await database.exec(`
    CREATE TABLE users (id INTEGER PRIMARY KEY);
    INSERT INTO message_folders (area_tag) VALUES ('general');
    INSERT INTO message_export_marks VALUES ('ftn', 'general', 1);
    INSERT INTO messages (folder_id, uuid, from_name, to_name, subject, written_at, stored_at, is_pending,
      is_imported, network_id)
    SELECT 1, column1, 'Ada', 'All', column1, 0, 0, 0, column2, column3
    FROM (VALUES ('Sent', 0, 'us 1'), ('Tossed', 1, 'them 1'), ('No MSGID', 1, NULL), ('Waiting', 0, NULL));
    INSERT INTO message_bodies SELECT id, '', '{}' FROM messages;
    CREATE TRIGGER untouched BEFORE UPDATE ON messages BEGIN SELECT raise(ABORT, 'rewritten'); END`);
  await migrate(database, [messagesSchema]);

  const seenBy = async (name) => {
    const exchange = new NetworkExchange(name, []);
    const { value } = await exchange.unsent(database, 'general', 0).next();
    const ids = await exchange.networkIds(database, [1, 2, 3, 4]);
    return [await exchange.exportMark(database, 'general'), subjects(value), [...ids.values()]];
  };
  expect(await seenBy('ftn')).toEqual([1, ['Waiting'], ['us 1', 'them 1']]);
  expect(await seenBy('pigeon')).toEqual([0, ['Sent', 'Tossed', 'No MSGID', 'Waiting'], []]);
  const headers = await selectHeaders(database, 'true ORDER BY m.id', []);
  expect(headers.map(({ fromNetwork }) => fromNetwork)).toEqual([undefined, 'ftn', 'ftn', undefined]);
});
