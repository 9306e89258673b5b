// Blackout, a door in plain Node: node blackout.mjs PATH/TO/door32.sys
// A switch flips its own lamp and the four beside it. Put out every lamp on three floors.
import { readFileSync } from 'node:fs';
import { emitKeypressEvents } from 'node:readline';

const SIDE = 5;
/** How many switches each floor takes at best. */
const PARS = [2, 3, 5];
const STEPS = { up: [-1, 0], down: [1, 0], left: [0, -1], right: [0, 1] };
const [TOP, LEFT, PANEL] = [6, 6, 52];
const [LIT, DARK, TEXT, BRIGHT, ACCENT] = ['1;33', '1;30', '37', '1;37', '1;36'];

// Line 4 of DOOR32.SYS is the board's name, and line 7 the caller's.
const dropFile = readFileSync(process.argv[2], 'latin1').split('\r\n');
const [boardName, player] = [dropFile[3], dropFile[6]];

// The door speaks CP437, written here as one character a byte.
const [FULL, SHADE] = ['\xdb', '\xb0'];
const show = (text) => process.stdout.write(text, 'latin1');
const at = (row, column, colour, text) => `\x1b[${row};${column}H\x1b[0;${colour}m${text}`;

let [floor, moves, wasted, row, column] = [0, 0, 0, 2, 2];
let lamps = [];
let start = [];

const isDark = () => !lamps.includes(true);
const isOver = () => isDark() && floor === PARS.length - 1;

function flip(place) {
  const distance = (other) =>
    Math.abs((other % SIDE) - (place % SIDE)) + Math.abs(Math.floor(other / SIDE) - Math.floor(place / SIDE));
  lamps = lamps.map((isLit, other) => isLit !== distance(other) <= 1);
}

/** Works backwards from the dark, so there is always a way. */
function lightFloor() {
  const places = new Set();
  while (places.size < PARS[floor]) places.add(Math.floor(Math.random() * SIDE * SIDE));
  lamps = Array(SIDE * SIDE).fill(false);
  for (const place of places) flip(place);
  [start, moves] = [lamps, 0];
}

function drawLamp(isLit, place) {
  const [top, left] = [TOP + 3 * Math.floor(place / SIDE), LEFT + 8 * (place % SIDE)];
  const [before, after] = place === row * SIDE + column ? '><' : '  ';
  const face = (line) =>
    at(line, left, ACCENT, before) +
    at(line, left + 1, isLit ? LIT : DARK, (isLit ? FULL : SHADE).repeat(5)) +
    at(line, left + 6, ACCENT, after);
  return face(top) + face(top + 1);
}

function verdict() {
  if (!isDark()) return '';
  if (!isOver()) return 'This floor is dark. Any key takes the stairs.';
  const score = wasted === 0 ? 'Not one switch wasted' : `${wasted} over par`;
  return `All dark. ${score}. Good night, ${player}! Any key leaves.`;
}

function draw() {
  const panel = (line, colour, text) => `${at(TOP + line, PANEL, colour, text)}\x1b[K`;
  show(
    lamps.map(drawLamp).join('') +
      panel(0, BRIGHT, `Floor ${floor + 1} of ${PARS.length}`) +
      panel(1, TEXT, `Switches ${moves}, par ${PARS[floor]}`) +
      `${at(22, LEFT + 1, LIT, verdict())}\x1b[K`,
  );
}

function drawRoom() {
  const help = ['A switch flips its lamp', 'and the four beside it.'];
  const keys = Object.entries({ Arrows: 'move', Space: 'switch', R: 'start again', Q: 'leave' });
  show(
    `\x1b[2J\x1b[?25l${at(2, LEFT + 1, LIT, 'B L A C K O U T')}` +
      at(4, LEFT + 1, TEXT, `${player}, you are the last one out of ${boardName}.`.slice(0, 72)) +
      help.map((text, line) => at(TOP + 3 + line, PANEL, TEXT, text)).join('') +
      keys
        .map(
          ([key, use], line) =>
            at(TOP + 6 + line, PANEL, ACCENT, key) + at(TOP + 6 + line, PANEL + 7, TEXT, use),
        )
        .join(''),
  );
}

function press(name) {
  if (name === 'q' || name === 'escape' || isOver()) process.exit(0);
  if (isDark()) {
    floor++;
    lightFloor();
  } else if (Object.hasOwn(STEPS, name)) {
    row = (row + STEPS[name][0] + SIDE) % SIDE;
    column = (column + STEPS[name][1] + SIDE) % SIDE;
  } else if (name === 'r') lamps = start;
  else if (name === 'space' || name === 'return') {
    flip(row * SIDE + column);
    moves++;
    if (isDark()) wasted += Math.max(0, moves - PARS[floor]);
  }
  draw();
}

emitKeypressEvents(process.stdin);
process.stdin.setRawMode(true).on('keypress', (_character, key) => press(key.name));
lightFloor();
drawRoom();
draw();
