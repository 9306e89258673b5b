import { expect, it } from 'vitest';
import { atShippedMenu } from '../accounts/rig.ts';

const PLACES = [...Array(25).keys()];
const flipped = (place) =>
  PLACES.filter(
    (other) => Math.hypot((other % 5) - (place % 5), Math.floor(other / 5) - Math.floor(place / 5)) <= 1,
  );
const asBits = (places) => places.reduce((bits, place) => bits | (1 << place), 0);
const SWITCHES = PLACES.map((place) => asBits(flipped(place)));

function solve(lamps, most, from = 0) {
  if (lamps === 0) return [];
  for (let place = from; most > 0 && place < 25; place++) {
    const rest = solve(lamps ^ SWITCHES[place], most - 1, place + 1);
    if (rest) return [place, ...rest];
  }
}

it.each([
  ['amber', 'syncterm'],
  ['glacier', 'xterm'],
])('Blackout can be won from the doors menu of %s, on %s', async (theme, terminal) => {
  const { caller, errors } = await atShippedMenu('doors', { theme, terminal });
  await caller.sees('put out the lamps');
  await caller.press('b');
  await caller.sees('Ada, you are the last one out of Lightbar.');
  let cursor = 12;
  for (const [floor, par] of [2, 3, 5].entries()) {
    await caller.sees(new RegExp(`Floor ${floor + 1} of 3[^]*Switches 0, par ${par}`));
    const rows = caller.screen.rows();
    const lit = PLACES.filter((place) => rows[5 + 3 * Math.floor(place / 5)][6 + 8 * (place % 5)] === '█');
    for (const place of solve(asBits(lit), par)) {
      const down = (Math.floor(place / 5) - Math.floor(cursor / 5) + 5) % 5;
      await caller.press(`{down*${down}}{right*${((place % 5) - (cursor % 5) + 5) % 5}} `);
      cursor = place;
    }
    await caller.sees(floor < 2 ? 'This floor is dark' : 'Not one switch wasted. Good night, Ada!');
    await caller.press(' ');
  }
  await caller.sees('put out the lamps');
  expect(errors()).toEqual([]);
});
