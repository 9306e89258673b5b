import { expect, test } from 'vitest';
import { CRASHMAIL_PROGRAMS, CrashMail, carryMail } from '../../support/crashmail.ts';
import { needPrograms } from '../../support/programs.ts';
import { HUB, openSystem, subjects, US } from './tosser-system.ts';

const CLEAN = { bad: 0, duplicates: 0, leftInInbound: [] };
const NEIGHBOUR = '21:3/8';

test.for([
  ['a node, in Type 2+ packets', US, {}],
  ['a node, in Type 2 packets', US, { packetType: '2' }],
  ['a node, in bundles', US, { archiveType: 'zip' }],
  ['its point', `${HUB}.5`, { archiveType: 'zip' }],
  ['a node in another zone', '22:1/1', {}],
])('CrashMail trades echomail and netmail with the board as %s', async ([, address, node], context) => {
  needPrograms(context, ...CRASHMAIL_PROGRAMS);
  const hub = new CrashMail({
    address: HUB,
    links: { [address]: { password: 'SECRET', zip: Boolean(node.archiveType) }, [NEIGHBOUR]: {} },
    areas: { FSX_GEN: [address, NEIGHBOUR] },
  });
  const { tosser, post, carry, stored, paths } = await openSystem({
    address,
    nodes: { [HUB]: { packetPassword: 'SECRET', ...node } },
    netMail: { routes: { '*': { address: HUB } } },
  });

  const advert = await post({
    subject: 'Café',
    body: '\x1b[1m╔═╗\nSEEN-BY: 3/8\n\x01MSGID: 1:1/1 1\n * Origin: x',
  });
  await post({ from: 'Зоя', subject: 'Привет 🙂'.repeat(9), body: 'ō'.repeat(20_000) });
  const letter = await post({
    areaTag: 'private_mail',
    to: 'Hub Keeper',
    toAddress: HUB,
    subject: 'Private',
  });
  await post({ areaTag: 'private_mail', to: 'Cy', toAddress: NEIGHBOUR });
  await tosser.scan();
  carry(HUB, hub.inbound);
  expect(await hub.toss()).toMatchObject({ ...CLEAN, read: 4, imported: 3, routed: 1 });
  const [arrived] = hub.messages('FSX_GEN');
  expect(arrived).toMatchObject({ from: 'Ada', subject: 'Caf\x82', msgId: (await stored())[0].networkId });
  expect(arrived.text).toContain('\x1b[1m\xc9\xcd\xbb\rSEEN+BY: 3/8\rMSGID: 1:1/1 1\r + Origin: x\r');
  expect(carryMail(hub.outbound, NEIGHBOUR, `${hub.folder}/neighbour`)).toHaveLength(2);

  const text = '\x01CHRS: UTF-8 4\nGrüße, э';
  await hub.post({ area: 'FSX_GEN', subject: 'Re: Café', text, replyTo: arrived.msgId });
  const replyTo = hub.messages('NETMAIL')[0].msgId;
  await hub.post({ toAddress: address, to: 'Ada', subject: 'Re: Private', text: 'Welcome.', replyTo });
  carryMail(address.startsWith('22') ? `${hub.outbound}.016` : hub.outbound, address, paths.secInbound);
  expect(await tosser.toss()).toMatchObject({ imported: 2, duplicates: 0, rejected: [], notes: [] });
  expect((await stored()).at(-1)).toMatchObject({
    subject: 'Re: Café',
    body: 'Grüße, э',
    fromAddress: HUB,
    replyToId: advert,
  });
  expect((await stored('private_mail')).at(-1)).toMatchObject({
    toUserId: 1,
    body: 'Welcome.',
    replyToId: letter,
  });
});

test('the board is a hub between two CrashMails, one of them its point', async (context) => {
  needPrograms(context, ...CRASHMAIL_PROGRAMS);
  const POINT = `${US}.1`;
  const [node, point] = [HUB, POINT].map((address) => {
    const links = { [US]: { password: 'SECRET', zip: true } };
    return new CrashMail({ address, links, areas: { FSX_GEN: [US] }, routes: { '*:*/*.*': US } });
  });
  const { tosser, carry, paths } = await openSystem({ uplinks: [HUB, POINT] });
  for (const [writer, reader] of [
    [node, point],
    [point, node],
  ]) {
    await writer.post({ area: 'FSX_GEN', subject: `Echo of ${writer.address}`, text: 'To all.' });
    await writer.post({ toAddress: reader.address, subject: `Note of ${writer.address}`, text: 'To you.' });
    carryMail(writer.outbound, US, paths.secInbound);
    expect(await tosser.toss()).toMatchObject({ imported: 1, forwarded: 2, links: [reader.address] });
    carry(reader.address, reader.inbound);
    expect(await reader.toss()).toMatchObject({ ...CLEAN, imported: 2 });
    expect(subjects([reader.messages('FSX_GEN').at(-1), reader.messages('NETMAIL').at(-1)])).toEqual([
      `Echo of ${writer.address}`,
      `Note of ${writer.address}`,
    ]);
    expect(carryMail(reader.outbound, US, paths.secInbound)).toEqual([]);
  }
});
