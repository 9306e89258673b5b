import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundle, echo, HUB, namesIn, netmail, openSystem, packet, subjects, US } from './tosser-system.ts';

const SAMPLES = resolve(import.meta.dirname, '../../../../shared/samples/ftn');

describe.skipIf(!existsSync(SAMPLES))("CrashMail's sample packets", () => {
  async function tossSample(name, address, uplink = '999:1/1') {
    const areas = {
      general: { tag: 'TST_GENERAL', uplinks: [uplink] },
      other: { tag: 'TST_POINTS', uplinks: [uplink] },
    };
    const system = await openSystem({ address, areas, nodes: { '999:*': { packetPassword: 'SAMPLE' } } });
    await system.addUser('Pip', { real_name: 'Pip Lantern' });
    system.drop(readFileSync(join(SAMPLES, name)), name);
    expect(await system.tosser.toss()).toMatchObject({ packets: 1, rejected: [], notes: [], failures: [] });
    return system;
  }
  const PLAIN = 'Hello from the orchard.\n\nSecond paragraph, one line.';
  const at = (second) => new Date(2026, 11, 21, 4, 58, second).getTime();
  const general = (from, subject, body, serial, second) => ({
    ...{ from, to: 'All', subject, body, fromAddress: '999:1/2', writtenAt: at(second) },
    networkId: `999:1/2.0 ${serial}`,
    meta: {
      FtnKludge: { MSGID: `999:1/2.0 ${serial}`, PATH: '1/1' },
      FtnProperty: {
        ftn_area: 'TST_GENERAL',
        ftn_tear_line: '--- CrashWrite II/Linux 1.7',
        ftn_origin: ' * Origin: Orchard BBS (999:1/2.0)',
        ftn_seen_by: ['1/1 2 100 101 2/20 21'],
        ftn_attr_flags: '0',
      },
    },
  });

  test.each([
    ['echo-plain.pkt', 'Ada Quill', 'Plain echomail', PLAIN, '28b1eb00', 19],
    [
      'echo-cp437.pkt',
      'René Moss',
      'CP437 café',
      '╔══╗ ░▒▓█\nCafé, Grüße, así: ì is byte 8D.',
      '28b1ed00',
      21,
    ],
    [
      'echo-utf8.pkt',
      'Zoë Fenn',
      'UTF-8 café',
      'Café, Grüße, Привет, 日本語 🙂\nэ and ═ō: two of these end in byte 8D.',
      '28b1ef00',
      23,
    ],
  ])('%s', async (name, ...fields) => {
    expect(await (await tossSample(name, '999:1/100')).stored()).toMatchObject([general(...fields)]);
  });

  test('the bundle', async () => {
    expect(await (await tossSample('6b28b1f9.mo0', '999:1/101')).stored()).toMatchObject(
      [1, 2, 3].map((n) => general('Ada Quill', `Bundled ${n}`, PLAIN, `28b1f${5 + n}00`, 29 + n)),
    );
  });

  test('echo-from-point.pkt', async () => {
    const system = await tossSample('echo-from-point.pkt', '999:1/1', '999:1/1.5');
    expect(await system.stored('other')).toMatchObject([
      {
        ...{ from: 'Tam Burrow', fromAddress: '999:1/1.5', subject: 'Echomail from a point', body: PLAIN },
        ...{ networkId: '999:1/1.5 28b1f300', writtenAt: at(27) },
        meta: { FtnProperty: { ftn_origin: ' * Origin: Burrow Point (999:1/1.5)' } },
      },
    ]);
  });

  test('netmail-to-point.pkt', async () => {
    const system = await tossSample('netmail-to-point.pkt', '999:1/100.7');
    expect(await system.stored('private_mail')).toMatchObject([
      {
        ...{ from: 'Ada Quill', fromAddress: '999:1/2.3', to: 'Pip Lantern', toUserId: 2 },
        ...{ subject: 'Netmail to a point', body: 'A private note for a point.', writtenAt: at(25) },
        networkId: '999:1/2.3 28b1f100',
        meta: { FtnKludge: { Via: '999:1/1 @20261221.045826 CrashMail II/Linux 1.7' } },
      },
    ]);
  });
});

describe('echomail', () => {
  test('is stored, announced, and its file deleted', async () => {
    const { tosser, drop, stored, paths, messages } = await openSystem();
    const announced = [];
    messages.onStored((headers) => void announced.push(...subjects(headers)));
    drop(
      packet([echo('One', { kludges: ['TZUTC: -0500', '__proto__: x'] }), echo('Two', { area: 'fsx_gen' })]),
    );
    expect(await tosser.toss()).toMatchObject({
      packets: 1,
      imported: 2,
      forwarded: 0,
      links: [],
      notes: [],
    });
    const [one] = await stored();
    expect(one).toMatchObject({ fromAddress: '21:9/9', body: 'Some words.', isImported: true });
    expect(one.writtenAt).toBe(Date.parse('2029-06-01T17:00:00Z'));
    expect([announced, namesIn(paths.secInbound)]).toEqual([['One', 'Two'], []]);
    expect(await tosser.scan()).toMatchObject({ echomail: 0, links: [] });
  });

  test('comes in every packet type, and from a Type 2 packet with no zones', async () => {
    const { tosser, drop, stored } = await openSystem();
    for (const type of ['2', '2+', '2.2']) drop(packet([echo(type)], { type, password: 'secret' }));
    drop(packet([echo('Stone age')], { type: '2' }).fill(0, 34, 38));
    await tosser.toss();
    expect(subjects(await stored())).toEqual(['2', '2+', '2.2', 'Stone age']);
  });

  test("a bundle is known by its content, and other files are nobody's business", async () => {
    const { tosser, drop, stored, paths } = await openSystem({ paths: { retain: 'mail/kept' } });
    drop(await bundle({ 'a.pkt': packet([echo('A')]), 'B.PKT': packet([echo('B')]) }), 'mail.zip');
    drop(await bundle({ 'c.pkt': packet([echo('C')]) }), '00000001.pkt');
    drop(packet([echo('D')]), '0000FFFF.TU3');
    drop(await bundle({ 'NODELIST.001': Buffer.from(';A list') }), 'nodelist.z01');
    drop(packet([echo('Arriving')]), 'abcd1234.dt');
    drop('', 'toss!.now');
    expect((await tosser.toss()).rejected).toEqual([]);
    expect(subjects(await stored()).sort()).toEqual(['A', 'B', 'C', 'D']);
    expect(namesIn(paths.secInbound)).toEqual(['abcd1234.dt', 'nodelist.z01', 'toss!.now']);
    expect(namesIn(paths.retain)).toEqual(['00000001.pkt', '0000FFFF.TU3', 'mail.zip']);
    expect((await tosser.status()).inbound).toMatchObject([
      { path: join(paths.secInbound, 'nodelist.z01'), isMail: false },
    ]);
  });

  test('a reply joins its thread, whichever comes first', async () => {
    const { tosser, drop, stored } = await openSystem();
    drop(packet([echo('Early', { kludges: ['REPLY: 21:9/9 Root'] })]));
    drop(packet([echo('Root'), echo('Late', { kludges: ['REPLY: 21:9/9 Root'] })]));
    await tosser.toss();
    const [early, root, late] = await stored();
    expect([early.replyToId, late.replyToId]).toEqual([root.id, root.id]);
  });

  test('duplicates are known with or without a MSGID, by whatever path, and a crosspost is none', async () => {
    const areas = { general: { tag: 'FSX_GEN', uplinks: [HUB] }, other: { tag: 'FSX_BOT', uplinks: [HUB] } };
    const { tosser, drop, stored } = await openSystem({ areas });
    const bare = (more) => echo('Bare', { msgId: '', ...more });
    drop(packet([echo('Id'), echo('Id'), echo('Id', { area: 'FSX_BOT' }), bare(), bare({ body: 'Other.' })]));
    expect(await tosser.toss()).toMatchObject({ imported: 4, duplicates: 1 });
    const end = ['--- Test', ' * Origin: Far Away (21:9/9)', 'SEEN-BY: 5/5', '\x01PATH: 5/5'];
    drop(packet([echo('Id', { body: 'Rewrapped.' }), bare({ end, origin: { net: 5, node: 5 } })]));
    expect(await tosser.toss()).toMatchObject({ imported: 0, duplicates: 2 });
    expect(subjects(await stored())).toEqual(['Id', 'Bare', 'Bare']);
  });

  test('a long packet keeps its order, with netmail, replies and duplicates far into it', async () => {
    const { tosser, drop, stored, addUser } = await openSystem();
    await addUser('Cy');
    const many = Array.from({ length: 1200 }, (_, n) => echo(`${n}`, { body: `Text of ${n}.` }));
    const reply = echo('Reply', { kludges: ['REPLY: 21:9/9 3'] });
    drop(packet([...many, netmail('Late', { to: 'Cy' }), many[700], reply]));
    expect(await tosser.toss()).toMatchObject({ imported: 1202, duplicates: 1 });
    const found = await stored();
    expect(found.slice(0, -1).map(({ body }) => body)).toEqual(many.map((_, n) => `Text of ${n}.`));
    expect(found.at(-1)).toMatchObject({ id: 1202, replyToId: 4 });
    expect(await stored('private_mail')).toMatchObject([{ id: 1201, toUserId: 2 }]);
  });

  test('our own message is known when it comes back, even stripped of its MSGID', async () => {
    const { tosser, drop, post, collect } = await openSystem();
    await post({ body: 'Café\n---\nAda' });
    await tosser.scan();
    const [{ packed }] = await collect();
    drop(packet([packed, { ...packed, text: packed.text.replace(/\x01MSGID[^\r]*\r/, '') }]));
    expect(await tosser.toss()).toMatchObject({ imported: 0, duplicates: 2 });
  });

  test('echoes of one name in two networks stay apart', async () => {
    const { tosser, drop, stored } = await openSystem({
      networks: { fsxnet: { localAddress: US }, fidonet: { localAddress: '2:5020/7' } },
      areas: {
        general: { network: 'fsxnet', tag: 'FSX_GEN', uplinks: [HUB] },
        other: { network: 'fidonet', tag: 'FSX_GEN', uplinks: ['2:5020/1'] },
      },
      nodes: { '*': {} },
    });
    drop(packet([echo('Fido')], { from: '2:5020/1', to: '2:5020/7' }));
    drop(packet([echo('Fsx')]));
    await tosser.toss();
    expect([subjects(await stored()), subjects(await stored('other'))]).toEqual([['Fsx'], ['Fido']]);
  });
});

describe('forwarding', () => {
  const HUB_OF = { uplinks: [HUB, '21:3/8', '21:4/1', '21:3/7.1', '21:3/7.2', '22:3/8'], nodes: { '*': {} } };
  const origin = ' * Origin: Far Away (21:9/9)';

  test('goes to each link that has not seen it, with only the route changed', async () => {
    const { tosser, drop, collect } = await openSystem(HUB_OF);
    const written = {
      kludges: ['CHRS: CP866 2', 'ODD \xff'],
      body: '\x8d\xa5\xe2\rSEEN-BY: 4/1',
      from: '\x8d',
    };
    const arriving = echo('On', { ...written, end: [origin, 'SEEN-BY: 3/8 100 9/9', '\x01PATH: 9/9 3/100'] });
    drop(packet([arriving, arriving]));
    const report = await tosser.toss();
    expect(report).toMatchObject({ imported: 1, duplicates: 1, forwarded: 1 });
    expect(report.links.sort()).toEqual(['21:3/7.1', '21:3/7.2', '21:4/1', '22:3/8']);

    const copy = (seenBy, destination) => ({
      ...echo('On', { ...written, end: [origin, `SEEN-BY: ${seenBy}`, '\x01PATH: 9/9 3/100 7'] }),
      ...{ origin: { net: 3, node: 7 }, destination },
    });
    const copies = async (link) => (await collect(link)).map(({ packed }) => packed);
    expect(await copies('21:4/1')).toEqual([copy('3/7 8 100 4/1 9/9', { net: 4, node: 1 })]);
    expect(await copies('21:3/7.1')).toEqual([copy('3/7 8 100 4/1 9/9', { net: 3, node: 7 })]);
    expect(await copies('22:3/8')).toEqual([copy('3/8', { net: 3, node: 8 })]);
  });

  test("a point's message goes to everyone but that point", async () => {
    const { tosser, drop } = await openSystem(HUB_OF);
    drop(packet([echo('Up', { end: [' * Origin: P (21:3/7.1)', 'SEEN-BY: 3/7'] })], { from: '21:3/7.1' }));
    expect((await tosser.toss()).links.sort()).toEqual([HUB, '21:3/7.2', '21:3/8', '21:4/1', '22:3/8']);
  });

  test('a node that is not linked to the echo cannot write to its other links', async () => {
    const { tosser, drop } = await openSystem(HUB_OF);
    drop(packet([echo('Sly')], { from: '21:8/8' }));
    expect(await tosser.toss()).toMatchObject({
      imported: 1,
      links: [],
      notes: [expect.stringContaining('not in the uplinks of general')],
    });
  });
});

describe('netmail', () => {
  test('finds its user by name, real name or alias, and otherwise the sysop', async () => {
    const { tosser, drop, stored, addUser } = await openSystem({ netMail: { aliases: { Boss: 'Cy' } } });
    await addUser('Cy', { real_name: 'Cyrus Vane' });
    const names = ['cy', 'CYRUS VANE', 'boss', 'Sysop', 'Nobody'];
    const mail = names.map((to) => netmail('Same MSGID', { to, kludges: ['FMPT 4'] }));
    drop(packet([...mail, mail[0]]));
    const report = await tosser.toss();
    expect(report).toMatchObject({ imported: 5, duplicates: 1 });
    expect(report.notes).toEqual([
      expect.stringContaining('1 message: no user "Nobody", so given to the sysop'),
    ]);
    expect(await stored('private_mail')).toMatchObject(
      [2, 2, 2, 1, 1].map((toUserId, index) => ({ toUserId, to: names[index], fromAddress: '21:9/9.4' })),
    );
  });

  const ROUTED = { netMail: { routes: { '21:*': { address: HUB } } }, nodes: { [HUB]: {}, '21:3/7.1': {} } };

  test('in transit goes to our point or along its route, once, with our Via', async () => {
    const { tosser, drop, collect, stored } = await openSystem(ROUTED);
    const down = netmail('Down', { toAddress: '21:3/7.1' });
    const up = {
      ...netmail('Up'),
      text: '\x01FMPT 1\rNo INTL, no last CR',
      destination: { net: 5, node: 5 },
    };
    drop(packet([down, down]));
    drop(packet([{ ...up, origin: { net: 3, node: 7 } }], { from: '21:3/7.1' }));
    expect(await tosser.toss()).toMatchObject({ imported: 0, forwarded: 2, duplicates: 1 });
    drop(packet([down]));
    expect(await tosser.toss()).toMatchObject({ forwarded: 0, duplicates: 1 });

    const via = /\x01Via 21:3\/7 @\d{8}\.\d{6}\.UTC Lightbar \S+\r$/;
    const texts = async (link) => (await collect(link)).map(({ text }) => text.replace(via, 'VIA'));
    expect(await texts('21:3/7.1')).toEqual([`${down.text}VIA`]);
    expect(await texts(HUB)).toEqual([`\x01INTL 21:5/5 21:3/7\r${up.text}\rVIA`]);
    expect(await stored('private_mail')).toEqual([]);
  });

  test.each([
    ['no route to 2:1/1', { toAddress: '2:1/1' }, 'secInbound'],
    ['our point 21:3/7.9 is not in', { toAddress: '21:3/7.9' }, 'secInbound'],
    ['leads back', { toAddress: '21:5/5' }, 'secInbound'],
    [
      'in a loop',
      { toAddress: '21:3/7.1', end: ['\x01Via 21:3/7@fsxnet @20290601.120000 X 1'] },
      'secInbound',
    ],
    ['not relayed for a link that gave no password', { toAddress: '21:5/5' }, 'inbound'],
  ])('that cannot go on is kept and shown: %s', async (reason, fields, inbound) => {
    const { tosser, drop, paths } = await openSystem(ROUTED);
    const stuck = netmail('Stuck', fields);
    drop(packet([stuck, netmail('Ours')]), undefined, paths[inbound]);
    expect(await tosser.toss()).toMatchObject({ imported: 1, links: [] });
    const { rejected } = await tosser.status();
    expect(rejected).toMatchObject([{ reason: expect.stringContaining(reason) }]);
    expect(readFileSync(rejected[0].path)).toEqual(packet([stuck]));
  });
});
