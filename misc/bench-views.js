// What one key costs in a small view and in a huge one: the view's work and the screen's, without a socket.
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const dist = resolve(process.env.LIGHTBAR_DIST ?? join(import.meta.dirname, '../dist'));
const load = (file) => import(pathToFileURL(join(dist, file)).href);
const { createProfile } = await load('screen/terminal/profile.js');
const { Screen } = await load('screen/terminal/screen.js');
const { createView } = await load('screen/views/view-kinds.js');

const ROUNDS = 9;
const KEYS_A_ROUND = 1000;

const named = (name) => [undefined, { name }];
const repeat = (count, press) => new Array(count).fill(press);
const MOVES = [...repeat(50, named('down arrow')), ...repeat(50, named('up arrow'))];
const SENTENCE = [...'a few more words for the editor to wrap and move, '];
const TYPING = [...SENTENCE.map((ch) => [ch, undefined]), ...repeat(SENTENCE.length, named('backspace'))];
const LINE = 'Pack my box with five dozen liquor jugs, then ring the board before noon.';

function open(code, properties) {
  const screen = new Screen(createProfile('cp437', 'syncterm'), 80, 25);
  const mci = { code, id: 1, position: [3, 1], args: [], SGR: '', focusSGR: code === 'MT' ? '' : '\x1b[44m' };
  const view = createView({ screen, lookUpCode: () => undefined }, mci);
  for (const [name, value] of Object.entries({ width: 79, height: 20, ...properties })) {
    view.setPropertyValue(name, value);
  }
  view.setFocus(true);
  return { view, screen };
}

const itemAt = (number) => ({ number, text: `Subject ${number % 100}` });

const list = (code, fill) => (size) => {
  const opened = open(code, { itemFormat: '{text:<20}' });
  fill(opened.view, size);
  opened.view.setFocusItemIndex(size - 100);
  return { ...opened, presses: MOVES };
};
const withItems = (view, length) => view.setItems(Array.from({ length }, (_, index) => itemAt(index)));
const withSource = (view, length) => view.setItemSource({ length, at: itemAt });

const editor = (separator, scrollMode) => (size) => {
  const opened = open('MT', {});
  opened.view.setText(repeat(size, LINE).join(separator), { scrollMode });
  return { ...opened, presses: TYPING };
};

const CASES = [
  ['VM, moving', list('VM', withItems), 100, 100_000],
  ['VM with a source, moving', list('VM', withSource), 100, 1_000_000],
  ['FM, moving', list('FM', withItems), 100, 100_000],
  ['MT, typing at the end', editor('\n', 'end'), 50, 5000],
  ['MT, typing at the top', editor('\n', 'start'), 50, 5000],
  ['MT, one paragraph, typing at the end', editor(' ', 'end'), 50, 5000],
  ['MT, one paragraph, typing at the top', editor(' ', 'start'), 50, 5000],
];

function runRound({ view, screen, presses }) {
  let bytes = 0;
  screen.takeOutput();
  const start = process.cpuUsage();
  for (let count = 0; count < KEYS_A_ROUND; count++) {
    view.onKeyPress(...presses[count % presses.length]);
    bytes += screen.takeOutput()?.length ?? 0;
  }
  const { user, system } = process.cpuUsage(start);
  return { micros: (user + system) / KEYS_A_ROUND, bytes: bytes / KEYS_A_ROUND };
}

console.log(`${cpus()[0]?.model}, Node.js ${process.version}\n`);
console.log('| Case | Sizes | µs a key | Bytes a key |\n|---|---|---|---|');
for (const [name, prepare, ...sizes] of CASES) {
  const subjects = sizes.map(prepare);
  // The sizes take turns, so that whatever else the machine does falls on both.
  const rounds = Array.from({ length: ROUNDS }, () => subjects.map(runRound));
  const medians = (figure) =>
    sizes.map((_, at) =>
      Math.round(rounds.map((round) => round[at][figure]).sort((a, b) => a - b)[ROUNDS >> 1]),
    );
  const columns = [sizes.map((size) => size.toLocaleString('en')), medians('micros'), medians('bytes')];
  console.log(`| ${name} | ${columns.map((pair) => pair.join(' / ')).join(' | ')} |`);
}
