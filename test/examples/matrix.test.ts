import { describe, expect, test } from 'vitest';
import { TERMINALS } from '../support/caller.ts';
import { startExample, stopArt, stops } from './hjson-board.ts';

const matrixBoard = (settingsKey, argName, valueKey) => `{
  menus: {
    telnetConnected: {
      art: DOORBELL
      next: porch
      ${settingsKey}: { nextTimeout: 1200 }
    }
    porch: {
      desc: On the porch
      art: PORCH
      form: {
        0: {
          // Used when the art has a vertical lightbar and no other view.
          VM: {
            mci: {
              VM1: {
                items: [ "come in", "join", "walk away" ]
                focus: true
                submit: true
                ${argName}
              }
            }
            submit: {
              *: [
                {
                  value: { ${valueKey}: 0 }
                  action: @menu:inside
                }
                {
                  value: { ${valueKey}: 1 },
                  action: @menu:joining
                }
                {
                  value: { ${valueKey}: 2 },
                  action: @systemMethod:logoff
                }
              ]
            }
          }
          HM: {
            mci: { HM1: { items: [ "join", "come in" ] } }
            submit: { 1: [{ value: { 1: 1 }, action: "@menu:inside" }] }
          }
        }
      }
    }
    ${stops('inside', 'joining')}
  }
}`;
const ART = { 'DOORBELL.ANS': 'Ding dong', 'porch.ans': 'Well?\n%VM1', ...stopArt('inside', 'joining') };

describe.each([
  ['by argName', 'config', 'argName: wish', 'wish'],
  ['by argName, with the older options', 'options', 'argName: wish', 'wish'],
  ['by view id, with the older options', 'options', '', '1'],
])('a connect screen and a matrix that matches %s', (_, ...spelling) => {
  test.each(TERMINALS)('on %s', async (terminal) => {
    const { call, clock, errors } = await startExample(matrixBoard(...spelling), ART);
    const caller = call({ terminal });
    await caller.seesRows('Ding dong');
    await clock.advance(1199);
    await caller.seesRows('Ding dong');
    await clock.advance(1);
    await caller.seesRows('Well?', 'come in', 'join', 'walk away');
    await caller.press('{enter}');
    await caller.sees('At inside');
    await caller.press(' {down}{enter}');
    await caller.sees('At joining');
    await caller.press(' {up}{enter}');
    await expect.poll(() => clock.advance(500).then(() => caller.closed)).toBe(true);
    expect(errors()).toEqual([]);
  });
});

test('art with a horizontal lightbar gets the layout of its own MCI key', async () => {
  const { call, clock } = await startExample(matrixBoard('config', '', '1'), { ...ART, 'porch.ans': '%HM1' });
  const caller = call();
  await caller.sees('Ding dong');
  await clock.advance(1200);
  await caller.sees(/join +come in/);
  await caller.press('{right}{enter}');
  await caller.sees('At inside');
});

test('numbered connect screens are picked among, and a full file name is not', async () => {
  const art = { 'BELL1.ANS': 'Ding', 'BELL2.ANS': 'Dong', 'BELLOW.ANS': 'Roar' };
  const seen = async (name) => {
    const { call } = await startExample(`menus: { telnetConnected: { art: "${name}", form: {} } }`, art);
    const callers = Array.from({ length: 24 }, () => call());
    await Promise.all(callers.map((caller) => caller.sees(/\w{4}/)));
    return [...new Set(callers.map((caller) => caller.screen.text()))].sort();
  };
  expect(await seen('BELL')).toEqual(['Ding', 'Dong']);
  expect(await seen('BELL2.ANS')).toEqual(['Dong']);
});
