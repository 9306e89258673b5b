import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FTN } from '../../../core/features/ftn/network.ts';
import { writeFiles } from '../../support/scratch.ts';
import { echo, HUB, MINUTE, namesIn, netmail, openSystem, packet, subjects, US } from './tosser-system.ts';

const DAY = 24 * 60 * MINUTE;
const NOTHING_WAITS = { unexported: [], links: [{ since: null, queued: null, files: [] }] };

describe('echomail', () => {
  test('goes once to every uplink, in the form that each wants', async () => {
    const { tosser, post, collect, stored, clock } = await openSystem({
      uplinks: [HUB, '21:4/1', '21:3/7.1'],
      nodes: {
        [HUB]: { packetPassword: 'SECRET', archiveType: 'zip' },
        '21:4/1': { packetType: '2', encoding: 'utf8', fileCase: 'upper' },
        '21:3/7.*': {},
      },
    });
    await post({ subject: 'Café', body: 'Line one.\n\nLine two.' });
    await post({ areaTag: 'other' });
    const report = await tosser.scan();
    expect([report.echomail, report.links.sort()]).toEqual([1, [HUB, '21:3/7.1', '21:4/1']]);
    expect(await tosser.scan()).toMatchObject({ echomail: 0, links: [] });

    const [{ networkId }] = await stored();
    expect(networkId).toMatch(/^21:3\/7 [0-9a-f]{8}$/);
    const [hub, ...more] = await collect();
    expect(more).toEqual([]);
    expect(
      hub.text
        .replace(/TZUTC: -?\d{4}/, 'TZUTC')
        .replace(/Lightbar [\d.]+/, 'Lightbar')
        .split('\r'),
    ).toEqual([
      ...['AREA:FSX_GEN', `\x01MSGID: ${networkId}`, '\x01TZUTC', '\x01CHRS: CP437 2'],
      ...['Line one.', '', 'Line two.', '', '--- Lightbar', ' * Origin: The Lantern (21:3/7)'],
      ...['SEEN-BY: 3/7 100 4/1', '\x01PATH: 3/7', ''],
    ]);
    expect(hub).toMatchObject({
      name: expect.stringMatching(/^[0-9a-f]{8}\.(mo|tu|we|th|fr|sa|su)0$/),
      header: { type: '2+', from: US, to: HUB, password: 'SECRET' },
      packed: { subject: 'Caf\x82', origin: { net: 3, node: 7 }, destination: { net: 3, node: 100 } },
      writtenAt: Math.floor(clock.now() / 1000) * 1000,
    });
    expect(await collect('21:4/1')).toMatchObject([
      { name: expect.stringMatching(/\.PKT$/), header: { type: '2' }, packed: { subject: 'Caf\xc3\xa9' } },
    ]);
    expect(await collect('21:3/7.1')).toMatchObject([{ header: { to: '21:3/7.1' }, msgId: networkId }]);
  });

  test('a point leaves itself out of SEEN-BY and PATH', async () => {
    const { tosser, post, collect } = await openSystem({ address: '21:3/100.5' });
    await post();
    await tosser.scan();
    const [{ text, header }] = await collect();
    expect([header.from, text]).toEqual([
      '21:3/100.5',
      expect.stringMatching(/\(21:3\/100\.5\)\rSEEN-BY: 3\/100\r$/),
    ]);
  });

  test('each network and zone has its own address and folder', async () => {
    const { tosser, post, collect, outboundOf } = await openSystem({
      networks: { fsxnet: { localAddress: US }, fidonet: { localAddress: '2:5020/7' } },
      areas: {
        general: { network: 'fsxnet', tag: 'FSX_GEN', uplinks: [HUB] },
        other: { network: 'fidonet', tag: 'BBS_ADS', uplinks: ['1:10/1'] },
      },
      nodes: { '*': {} },
    });
    await post({ areaTag: 'other' });
    await tosser.scan();
    expect(basename(outboundOf('1:10/1'))).toBe('fidonet.001');
    expect(await collect('1:10/1')).toMatchObject([
      { header: { from: '2:5020/7' }, parts: { area: 'BBS_ADS', seenBy: ['10/1'], path: ['5020/7'] } },
    ]);
  });

  test('ANSI art goes as CP437 even to a UTF-8 link, unless the post says otherwise', async () => {
    const { tosser, post, collect } = await openSystem({ nodes: { [HUB]: { encoding: 'utf8' } } });
    await post({ body: '\x1b[1;36m█' });
    await post({ body: '\x1b[1;36m█', meta: { System: { explicit_encoding: 'utf8' } } });
    await tosser.scan();
    expect((await collect()).map(({ parts }) => parts.body)).toEqual([
      '\x1b[1;36m\xdb',
      '\x1b[1;36m\xe2\x96\x88',
    ]);
  });

  test('threads hold in both directions', async () => {
    const { tosser, post, collect, drop, stored } = await openSystem();
    drop(packet([echo('Theirs', { msgId: '<caf\x82@gate> 0000aaaa' })]));
    await tosser.toss();
    const ours = await post({ replyToId: (await stored())[0].id });
    await post({ replyToId: ours });
    await tosser.scan();
    const [first, second] = await collect();
    expect([first.replyTo, second.replyTo]).toEqual(['<caf\x82@gate> 0000aaaa', first.msgId]);
    drop(packet([echo('Answer', { kludges: [`REPLY: ${first.msgId}`] })]));
    await tosser.toss();
    expect((await stored()).at(-1).replyToId).toBe(ours);
  });

  test('MSGIDs never repeat, whatever the clock does, and files keep to their sizes', async () => {
    const { tosser, post, collect, clock } = await openSystem({
      nodes: { [HUB]: { archiveType: 'zip' } },
      packetTargetByteSize: 5000,
      bundleTargetByteSize: 45_000,
    });
    const written = Array.from({ length: 260 }, (_, n) => `Post ${n}`);
    for (const subject of written) {
      await post({ subject });
      if (subject !== 'Post 4') continue;
      await tosser.scan();
      clock.jump(-1);
    }
    await tosser.scan();
    const sent = await collect();
    expect(subjects(sent)).toEqual(written);
    expect(new Set(sent.map(({ msgId }) => msgId)).size).toBe(260);
    expect(new Set(sent.map(({ name }) => name)).size).toBe(3);
  });

  test("an area's first scan sends its last seven days, and later ones send all", async () => {
    const { tosser, post, collect, clock } = await openSystem();
    for (const [subject, days] of Object.entries({ Ancient: 99, Old: 2, Recent: 6 })) {
      await post({ subject });
      await post({ areaTag: 'other' });
      clock.jump(days * DAY);
    }
    expect((await tosser.status()).unexported).toMatchObject([{ messages: 1, since: clock.now() - 6 * DAY }]);
    expect((await tosser.scan()).notes).toEqual([
      expect.stringContaining('over 7 days ago stay on this board'),
    ]);
    await post({ subject: 'Delayed' });
    clock.jump(30 * DAY);
    expect((await tosser.scan()).notes).toEqual([]);
    expect(subjects(await collect())).toEqual(['Recent', 'Delayed']);
  });

  test('the export mark passes imported messages, so that they can be trimmed', async () => {
    const { tosser, drop, stored, messages, database } = await openSystem();
    drop(packet([echo('One')]));
    await tosser.toss();
    await tosser.scan();
    expect(await messages.exchangeWith(FTN).exportMark(database, 'general')).toBe((await stored())[0].id);
  });
});

describe('netmail', () => {
  const ROUTED = {
    nodes: { [HUB]: { archiveType: 'zip' } },
    netMail: { routes: { '21:*': { address: HUB } } },
  };
  const letter = (toAddress, more) => ({ areaTag: 'private_mail', to: 'Bo', toAddress, ...more });

  test('takes its route unbundled, with its addresses, its REPLY and our Via', async () => {
    const { tosser, post, collect, drop, stored } = await openSystem({ ...ROUTED, address: '21:3/7.2' });
    drop(packet([netmail('Question', { toAddress: '21:3/7.2' })], { to: '21:3/7.2' }));
    await tosser.toss();
    await post(letter('21:9/9.4', { replyToId: (await stored('private_mail'))[0].id }));
    await post({ areaTag: 'private_mail', toUserId: 1, subject: 'Local mail stays' });
    expect(await tosser.scan()).toMatchObject({ netmail: 1, links: [HUB] });
    expect((await tosser.scan()).netmail).toBe(0);
    const [sent] = await collect();
    expect(sent).toMatchObject({
      name: expect.stringMatching(/\.pkt$/),
      packed: { attributes: 1, origin: { net: 3, node: 7 }, destination: { net: 9, node: 9 } },
      replyTo: '21:9/9 Question',
      body: 'Hi.',
    });
    expect(sent.text).toMatch(
      /^\x01INTL 21:9\/9 21:3\/7\r\x01FMPT 2\r\x01TOPT 4\r.*\r\x01Via 21:3\/7\.2 @[^\r]+\r$/s,
    );
  });

  test('with no route is shown and kept, and goes when there is one', async () => {
    const { tosser, post, collect, configure, clock } = await openSystem(ROUTED);
    for (const address of ['2:5020/1', '2:5020/1', 'bo@example.com', '21:1/1']) await post(letter(address));
    expect(await tosser.scan()).toMatchObject({ netmail: 1, unroutable: 3 });
    expect((await tosser.status()).unexported).toMatchObject([
      {
        to: '2:5020/1',
        messages: 2,
        since: clock.now(),
        isStuck: true,
        reason: expect.stringMatching(/^no route/),
      },
      { to: 'bo@example.com', isStuck: true, reason: '"bo@example.com" is not an FTN address' },
    ]);
    configure({ netMail: { routes: { '*': { address: HUB } } } });
    expect(await tosser.scan()).toMatchObject({ netmail: 2, unroutable: 1 });
    expect(await collect()).toHaveLength(3);
  });

  test("to the board's own address is delivered without leaving", async () => {
    const { tosser, post, stored, addUser } = await openSystem(ROUTED);
    await addUser('Bo');
    await post(letter(US));
    expect(await tosser.scan()).toMatchObject({ netmail: 1, links: [] });
    expect(await stored('private_mail')).toMatchObject([
      { isPending: false },
      { toUserId: 2, isPending: true },
    ]);
  });
});

describe('waiting mail', () => {
  test("shows at each stage, and waits out an outside mailer's busy flag", async () => {
    const { tosser, post, collect, outboundOf, clock } = await openSystem();
    const since = clock.now();
    await post();
    expect((await tosser.status()).unexported).toEqual([
      {
        areaTag: 'general',
        to: null,
        messages: 1,
        since,
        reason: 'waiting for the next scan',
        isStuck: false,
      },
    ]);

    const outbound = outboundOf(HUB);
    writeFiles(outbound, { '00030064.bsy': '4242\n' });
    expect(await tosser.scan()).toMatchObject({ echomail: 1, links: [], busyLinks: [HUB] });
    expect(namesIn(outbound)).toEqual(['00030064.bsy']);
    expect(await tosser.status()).toMatchObject({
      unexported: [],
      links: [
        { address: HUB, since, isBusy: true, queued: { messages: 1, reason: expect.stringMatching(/busy/) } },
      ],
    });

    rmSync(join(outbound, '00030064.bsy'));
    expect(await tosser.scan()).toMatchObject({ echomail: 0, links: [HUB], busyLinks: [] });
    const status = await tosser.status();
    expect(JSON.parse(JSON.stringify(status))).toStrictEqual(status);
    const [{ queued, files }] = status.links;
    expect([queued, readFileSync(join(outbound, '00030064.clo'), 'utf8')]).toEqual([
      null,
      `^${files[0].path}\n`,
    ]);
    expect(await collect()).toHaveLength(1);
    expect([await tosser.status(), namesIn(outbound)]).toMatchObject([NOTHING_WAITS, []]);
  });

  test('for a link with no node, or in an area with no uplink, is stuck until the config is mended', async () => {
    const areas = { general: { tag: 'FSX_GEN', uplinks: ['21:4/1', HUB] }, other: { tag: 'B', uplinks: [] } };
    const { tosser, post, collect, configure } = await openSystem({ areas, nodes: { [HUB]: {} } });
    await post();
    await post({ areaTag: 'other' });
    expect(await tosser.scan()).toMatchObject({
      links: [HUB],
      failures: [expect.stringContaining('21:4/1')],
    });
    expect(await tosser.status()).toMatchObject({
      unexported: [{ areaTag: 'other', isStuck: true, reason: 'the area has no uplinks' }],
      links: [{ address: '21:4/1', queued: { isStuck: true } }, { queued: null }],
    });
    configure({ areas: { ...areas, other: { tag: 'B', uplinks: ['21:4/1'] } }, nodes: { '21:*': {} } });
    await tosser.scan();
    expect(await collect('21:4/1')).toHaveLength(2);
  });

  test('is kept while the outbound cannot be written', async () => {
    const { tosser, post, collect, folder, paths } = await openSystem();
    writeFiles(folder, { 'mail/ftn_out': 'a file in the way' });
    await post();
    expect((await tosser.scan()).failures).toEqual([expect.stringContaining(`Cannot pack mail for ${HUB}`)]);
    rmSync(paths.outbound);
    await tosser.scan();
    expect(await collect()).toHaveLength(1);
  });

  test('is still shown when the board has left every network', async () => {
    const { tosser, post, configure } = await openSystem();
    await post({ areaTag: 'private_mail', toAddress: HUB });
    configure({ networks: {}, areas: {} });
    expect([await tosser.scan(), await tosser.toss()]).toMatchObject([{ netmail: 0 }, { packets: 0 }]);
    expect((await tosser.status()).unexported).toMatchObject([{ to: HUB, isStuck: true }]);
  });
});
