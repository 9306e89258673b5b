import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCatalog } from '../../../core/features/files/catalog.ts';
import { withAnsiColours } from '../../../core/features/files/colour-codes.ts';
import { scanArea } from '../../../core/features/files/scan.ts';
import { METHODS, oldZip, wrapped } from '../../base/zip/old-zip.ts';
import { lightbar } from '../../support/cli.ts';
import { openFiles, writeFileBoard, zipOf } from './rig.ts';

const NAMES = ['PILOT.ZIP', 'other.zip', 'Tide tables.txt'];
const listed = async (text, hasColumns = true) =>
  Object.fromEntries(await parseCatalog(text, NAMES, { hasColumns }));
const inGames = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`file_base/games/${name}`, bytes]));

function withSauce(text, font = '', mark = '\x1a') {
  const record = `${'SAUCE00'.padEnd(82)}19940314\0\0\0\0\x01\x01\x50${'\0'.repeat(9)}${font.padEnd(22, '\0')}`;
  return Buffer.from(`${text}${mark}${record}`, 'latin1');
}

describe('a list of descriptions', () => {
  test.each([
    'PILOT.ZIP Harbour Pilot',
    'PILOT.ZIP       12345  03-14-94  [0042] Harbour Pilot',
    'pilot.zip\t12,345\t14.03.1994\tHarbour Pilot',
    'PILOT.ZIP  [ 7] Harbour Pilot',
    'PILOT.ZIP  [07] 12k 1994-03-14 Harbour Pilot',
    'PILOT.ZIP  03/14/94  12345  Harbour Pilot',
    'PILOT.ZIP  03/14/94 12345 Harbour Pilot',
    'PILOT.ZIP  1.2 MB  14-Mar-94 4:05p Harbour Pilot',
    'PILOT.ZIP  12345 Mar 14 1994 Harbour Pilot',
    'PILOT.ZIP  12345  03-14-94* Harbour Pilot',
    'PILOT.ZIP  120K  Harbour Pilot',
    'PILOT.ZIP  03-14-94 Harbour Pilot',
    'PILOT.ZIP  B   12345  940314  Harbour Pilot',
    'PILOT    ZIP     12345 03-14-94   4:05p Harbour Pilot',
    'PILOT.ZIP /bt Harbour Pilot',
    'PILOT.ZIP - Harbour Pilot',
    'C:\\FILES\\PILOT.ZIP Harbour Pilot  ',
    ' PILOT.ZIP Harbour Pilot',
    '@X0EPILOT.ZIP @X0A12345 @X0C03-14-94 Harbour Pilot',
    'PILOT.ZIP  12345  03-14-94\r\n    | Harbour Pilot',
  ])('%j gives the description alone', async (line) => {
    expect(await listed(`${line}\r\n`)).toEqual({ 'pilot.zip': 'Harbour Pilot' });
  });

  test.each(['1000 Miles', '4DOS 5.0', '[1/3] Doom', '2400 baud tips', '1.44 MB disk tool', '1994  A year'])(
    '"%s" after the columns is no column',
    async (desc) => {
      expect(await listed(`PILOT.ZIP  999  03-14-94  ${desc}`)).toEqual({ 'pilot.zip': desc });
    },
  );

  test.each(['1000 Miles', '[1/3] Doom', '1.44 MB disk tool', '1.2.3 is out'])(
    'nor is "%s" alone',
    async (desc) => {
      expect(await listed(`PILOT.ZIP  ${desc}`)).toEqual({ 'pilot.zip': desc });
    },
  );

  test.each(['\r\n', '\n', '\r'])('lines that end in %j continue only their own file', async (end) => {
    const lines = [
      '  Games of the month',
      'PILOT.ZIP  999  03-14-94  One',
      '                        | two',
      ' + three',
      '>four',
      '             other.zip has more',
      '',
      '-- Tables --',
      '   are below',
      'GONE.ZIP Not here',
      '   at all',
      'Tide tables.txt  For 1995',
    ];
    expect(await listed(lines.join(end))).toEqual({
      'pilot.zip': 'One\ntwo\nthree\nfour\nother.zip has more',
      'tide tables.txt': 'For 1995',
    });
  });

  test('a further line keeps its colours, and a bar is its mark unless it is a code', async () => {
    expect(await listed('PILOT.ZIP One\n  \x1b[32m| two\n  |12 levels\n  |07three')).toEqual({
      'pilot.zip': 'One\n\x1b[32mtwo\n12 levels\n\x1b[22;37mthree',
    });
  });

  test('DESCRIPT.ION has no columns, and may break lines', async () => {
    expect(await listed('"Tide tables.txt" 03-14-94 High\\nLow\x04\xc2\nother.zip C:\\new', false)).toEqual({
      'tide tables.txt': '03-14-94 High\nLow',
      'other.zip': 'C:\\new',
    });
  });

  test('any words come back after any columns', async () => {
    const columns = fc.constantFrom('', '999  03-14-94  ', '[12] ', '1994-03-14  12K  [3] ');
    await fc.assert(
      fc.asyncProperty(columns, fc.stringMatching(/^[C-Z][ -?A-Za-z]{0,40}[a-z]$/), async (before, desc) => {
        expect(await listed(`PILOT.ZIP ${before}${desc}`)).toEqual({ 'pilot.zip': desc });
      }),
      { seed: 1994, numRuns: 200 },
    );
  });
});

describe('colour codes', () => {
  test.each([
    ['@CLS@@X1EHi@XFF', '\x1b[1;33;25;44mHi'],
    ['@8C@Hi', '\x1b[1;31;5;40mHi'],
    ['\x032Hi|#5', '\x1b[1;33;25;40mHi\x1b[22;32;25;40m'],
    ['\x01n\x01h\x01c\x014Hi\x01l', '\x1b[0m\x1b[1m\x1b[36m\x1b[44mHi'],
    ['|17|14Hi |07 there', '\x1b[25;44m\x1b[1;33mHi \x1b[22;37m there'],
  ])('%j becomes ANSI', (text, ansi) => {
    expect(withAnsiColours(text)).toBe(ansi);
  });

  test.each(['|01/10|', '|12 files|03-14-94|', '|1994|', '|01|', 'jo@x25.org', 'a|b |UN'])(
    '%j is text',
    (text) => {
      expect(withAnsiColours(text)).toBe(text);
    },
  );
});

test('a scan reads descriptions from archives and texts of any age', async () => {
  const diz = (bytes) => zipOf({ 'FILE_ID.DIZ': bytes });
  const { files, ada } = await openFiles({
    files: inGames({
      'a.zip': oldZip('FILE_ID.DIZ', 'Harbour Pilot\r\nA game of tides\r\n', METHODS['implode 6']),
      'b.exe': wrapped(await diz('@X0FSelf-extracting')),
      'c.zip': await diz(withSauce('No mark', '', '')),
      'd.zip': await diz(withSauce('\x8f\xe0\xa8\xa2\xa5\xe2', 'IBM VGA 866')),
      'e.zip': await diz('\ufeff╔═╗ déjà\x1a\x1a'),
      'f.txt': 'f',
      'FILES.BBS': withSauce('F.TXT  1  03-14-94  [0042] \xd8l', 'Amiga Topaz 2'),
    }),
  });
  expect(await scanArea(files.services, files.config.areas.get('games'))).toMatchObject({
    added: 6,
    warnings: [],
  });
  expect((await (await ada.list({ order: 'ascending' })).slice(0, 9)).map(({ desc }) => desc)).toEqual([
    'Harbour Pilot\nA game of tides',
    '\x1b[1;37;25;40mSelf-extracting',
    'No mark',
    'Привет',
    '╔═╗ déjà',
    'Øl',
  ]);
});

test('the scan command says what it could not read, and lists the files all the same', async () => {
  const folder = writeFileBoard({
    files: inGames({
      'a.zip': oldZip('FILE_ID.DIZ', 'Secret', { method: 0, flags: 1 }),
      'b.zip': (await zipOf({ a: 'a' })).subarray(0, -30),
      'c.arj': Buffer.from('\x60\xea and so on', 'latin1'),
      'd.zip': '<html>Not found',
      'FILES.BBS': Buffer.alloc(9 << 20, 'x'),
    }),
  });
  const { out } = await lightbar(['files', 'scan', 'games', '--board', folder]);
  expect(out.replaceAll(`${folder}/file_base/games/`, '').trimEnd().split('\n')).toEqual([
    'games: 4 added, 0 updated, 0 unchanged, 0 skipped',
    '  Warning: FILES.BBS: it is passed over: it is larger than 8 MiB',
    '  Warning: a.zip: FILE_ID.DIZ in it cannot be read: it is encrypted',
    '  Warning: b.zip: its contents cannot be listed: it is a ZIP archive that is cut short',
    '  Warning: c.arj: its contents cannot be listed: it is packed with ARJ, and only ZIP is read',
    '  Warning: d.zip: its contents cannot be listed: it is not a ZIP archive',
  ]);
}, 60_000);
