import { describe, expect, test } from 'vitest';
import { COMMAND_ART, COMMAND_PROMPT, startExample, stopArt, stops } from './hjson-board.ts';

test('a sub-menu opens on its command, and falls back to the main menu after a key', async () => {
  const menus = `{
    menus: {
      telnetConnected: {
        art: lobby
        prompt: command
        submit: [
          {
            value: { command: "G" }
            action: @menu:greenhouse
          }
        ]
      }
      greenhouse: {
        desc: The Greenhouse
        art: plants
        config: {
          cls: true
          pause: true
        }
      }
    }
    ${COMMAND_PROMPT}
  }`;
  const art = { 'lobby.ans': 'The lobby\n', 'plants.ans': 'Ferns at %MD\n', ...COMMAND_ART };
  const caller = (await startExample(menus, art)).call();
  await caller.seesRows('The lobby', 'Command:');
  await caller.press('g{enter}');
  await caller.seesRows('Ferns at The Greenhouse', 'Press any key.');
  await caller.press(' ');
  await caller.seesRows('The lobby', 'Command:');
});

describe('a new-user password', () => {
  const menus = `{
    menus: {
      telnetConnected: {
        art: rules
        next: gate
        config: { pause: true }
      }
      gate: {
        art: GATE.ANS
        next: application
        form: {
          0: {
            mci: {
              ET1: {
                argName: word
                focus: true
                submit: true
              }
            }
            submit: {
              *: [
                {
                  value: { word: "swordfern" }
                  action: @systemMethod:nextMenu
                }
                {
                  // null takes whatever is left
                  value: { word: null }
                  action: @menu:turnedAway
                }
              ]
            }
          }
        }
      }
      turnedAway: {
        art: AWAY.ANS
        next: @systemMethod:logoff
        config: { nextTimeout: 2500 }
      }
      ${stops('application')}
    }
  }`;
  const art = { 'GATE.ANS': 'The word? %ET1', 'AWAY.ANS': 'Not today', ...stopArt('rules', 'application') };
  async function say(word) {
    const running = await startExample(menus, art);
    const caller = running.call();
    await caller.sees('At rules');
    await caller.press(` ${word}{enter}`);
    return { ...running, caller };
  }

  test('lets in a caller who knows it', async () => {
    await (await say('swordfern')).caller.sees('At application');
  });

  test.each(['SWORDFERN', 'swordfer', ''])('shows art to one who says "%s", then hangs up', async (word) => {
    const { caller, clock } = await say(word);
    await caller.seesRows('Not today');
    await clock.advance(2499);
    expect(caller.closed).toBe(false);
    await clock.advance(501);
    await caller.isHungUp();
    expect(caller.screen.text()).toContain('NO CARRIER');
  });
});

describe('choosing an encoding', () => {
  const chooser = (name, { more = '', config = '' } = {}) => `
    ${name}: {
      art: ASK.ASC
      next: framed
      config: { ${config} }
      form: {
        0: {
          mci: {
            HM1: {
              argName: encoding
              items: [
                {
                  text: (U)nicode
                  data: utf-8
                }
                {
                  text: (P)C
                  data: cp437
                }
              ]
              hotKeys: { U: 0, P: 1 }
              hotKeysSubmit: true
              focus: true
              submit: true
              ${more}
            }
          }
          submit: {
            *: [
              {
                value: { encoding: null }
                action: @systemMethod:setClientEncoding
              }
            ]
          }
        }
      }
    }`;
  const art = { 'ASK.ASC': 'Which one?\n\n%HM1', 'framed.ans': Buffer.from([0xc9, 0xcd, 0xbb, 10]) };
  const board = (next, choosers) => `{
    menus: {
      telnetConnected: {
        next: ${next}
      }
      ${choosers}
      ${stops('framed')}
    }
  }`;

  // Each terminal is really the opposite of what its name says, and answers no probe that would tell.
  test.each([
    ['ansi', 'utf8', 'u'],
    ['xterm', 'cp437', 'p'],
    ['xterm', 'cp437', '{right}{enter}'],
  ])('a "%s" that speaks %s is put right by %s', async (terminal, encoding, keys) => {
    const config = 'term: { checkUtf8Encoding: false }';
    const caller = (await startExample(board('ask', chooser('ask')), art, { config })).call({
      terminal,
      encoding,
    });
    await caller.sees(/\(U\)nicode +\(P\)C/);
    await caller.press(keys);
    await caller.sees('╔═╗');
  });

  test.each(['syncterm', 'xterm'])(
    'with EC0 and focusItemIndex, Enter keeps what %s was found to use',
    async (terminal) => {
      const next = `[
      {
        acs: EC0
        next: askPc
      }
      {
        next: askUnicode
      }
    ]`;
      const choosers =
        chooser('askUnicode', { more: 'focusItemIndex: 0', config: 'font: "utf-8"' }) +
        chooser('askPc', { more: 'focusItemIndex: 1', config: 'font: "cp437"' });
      const { call, errors } = await startExample(board(next, choosers), art);
      const caller = call({ terminal });
      await caller.sees('(P)C');
      await caller.press('{enter}');
      await caller.sees('╔═╗');
      expect(errors()).toEqual([]);
    },
  );
});
