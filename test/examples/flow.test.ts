import { describe, expect, test } from 'vitest';
import { logInAs } from '../support/board.ts';
import {
  COMMAND_ART,
  COMMAND_PROMPT,
  SIGN_IN_ART,
  signIn,
  startExample,
  stopArt,
  stops,
} from './hjson-board.ts';

/** Logs in the sysop and a member, each on a line of their own. */
async function sysopAndMember(menus, art) {
  const { call, addUser } = await startExample(menus, { ...SIGN_IN_ART, ...COMMAND_ART, ...art });
  const callers = [];
  for (const name of ['Ada', 'Bo']) {
    await addUser(name);
    callers.push(call());
    await callers.at(-1).sees('Name:');
    await callers.at(-1).press(logInAs(name));
  }
  return callers;
}

describe('access conditions', () => {
  test('close a menu to all but a group', async () => {
    const menus = `{
      menus: {
        ${signIn('lobby')}
        lobby: {
          prompt: command
          submit: [
            { value: { command: "C" }, action: "@menu:cellar" }
            { value: { command: "P" }, action: "@menu:patio" }
          ]
        }
        cellar: {
          art: cellar
          config: {
            acs: GM[sysops]
            pause: true
          }
        }
        ${stops('patio')}
      }
      ${COMMAND_PROMPT}
    }`;
    const [sysop, member] = await sysopAndMember(menus, stopArt('cellar', 'patio'));
    await sysop.press('c{enter}');
    await sysop.sees('At cellar');
    await member.press('c{enter}{backspace}p{enter}');
    await member.sees('At patio');
    expect(member.received).not.toContain('cellar');
  });

  test('choose the next menu, with the last as the catch-all', async () => {
    const next = `[
      {
        acs: ID1
        next: office
      }
      {
        next: patio
      }
    ]`;
    const menus = `menus: { ${signIn(next)} \n ${stops('office', 'patio')} }`;
    const [sysop, member] = await sysopAndMember(menus, stopArt('office', 'patio'));
    await sysop.sees('At office');
    await member.sees('At patio');
  });

  test('choose an action, and art', async () => {
    const menus = `{
      menus: {
        ${signIn('lobby')}
        lobby: {
          art: [
            {
              acs: GM[sysops]
              art: staff
            }
            {
              art: guests
            }
          ]
          prompt: command
          submit: [
            {
              value: { command: "D" }
              action: [
                { acs: "GM[sysops]", action: "@menu:office" }
                { action: "@menu:patio" }
              ]
            }
          ]
        }
        ${stops('office', 'patio')}
      }
      ${COMMAND_PROMPT}
    }`;
    const [sysop, member] = await sysopAndMember(menus, stopArt('staff', 'guests', 'office', 'patio'));
    await sysop.seesRows('At staff', 'Command:');
    await member.seesRows('At guests', 'Command:');
    await Promise.all([sysop.press('d{enter}'), member.press('d{enter}')]);
    await sysop.sees('At office');
    await member.sees('At patio');
  });
});

test('a list of actions is picked from at random', async () => {
  const menus = `{
    menus: {
      telnetConnected: {
        prompt: command
        submit: [
          {
            value: { command: "TOSS" }
            action: [
              "@menu:heads"
              "@menu:tails"
            ]
          }
        ]
      }
      ${stops('heads', 'tails')}
    }
    ${COMMAND_PROMPT}
  }`;
  const caller = (await startExample(menus, { ...COMMAND_ART, ...stopArt('heads', 'tails') })).call();
  const seen = new Set();
  for (let toss = 0; toss < 60 && seen.size < 2; toss++) {
    await caller.sees('Command:');
    await caller.press('toss{enter}');
    await caller.sees(/At \w+s/);
    seen.add(caller.screen.rows()[0]);
    await caller.press(' ');
  }
  expect([...seen].sort()).toEqual(['At heads', 'At tails']);
});

describe('menu flags', () => {
  const ECHO = `
    const { MenuModule } = require('lightbar-bbs');
    exports.getModule = class extends MenuModule {
      constructor(options) { super(options); this.given = options.extraArgs; }
      finishedLoading() { this.client.term.write('Given ' + JSON.stringify(this.given)); }
    };`;
  async function throughPorch(flags) {
    const menus = `{
      menus: {
        telnetConnected: {
          prompt: command
          submit: [{ value: { command: "GO" }, action: "@menu:porch", extraArgs: { parcel: 7 } }]
        }
        porch: {
          art: porch
          next: echo
          config: { pause: true, menuFlags: ${flags} }
        }
        echo: { module: "@userModule:echo", form: {} }
      }
      ${COMMAND_PROMPT}
    }`;
    const art = { ...COMMAND_ART, ...stopArt('porch') };
    const caller = (await startExample(menus, art, { files: { 'mods/echo.js': ECHO } })).call();
    await caller.sees('Command:');
    await caller.press('go{enter} ');
    return caller;
  }

  test('forwardArgs hands extraArgs on to the next menu', async () => {
    await (await throughPorch('["forwardArgs"]')).seesRows('Given {"parcel":7}');
    await (await throughPorch('[]')).seesRows('Given {}');
  });

  test('noHistory leaves a menu out of the way back', async () => {
    const menus = `{
      menus: {
        telnetConnected: { prompt: "command", action: "@menu:porch" }
        porch: { art: "porch", next: "patio", config: { pause: true, menuFlags: ["noHistory"] } }
        ${stops('patio')}
      }
      ${COMMAND_PROMPT}
    }`;
    const caller = (await startExample(menus, { ...COMMAND_ART, ...stopArt('porch', 'patio') })).call();
    await caller.sees('Command:');
    await caller.press('{enter} ');
    await caller.sees('At patio');
    await caller.press(' ');
    await caller.seesRows('Command:');
  });
});

test('a menu has several forms, each with its own art, views and keys', async () => {
  const menus = `{
    menus: {
      ${signIn('wall')}
      wall: {
        module: onelinerz
        config: { art: { view: "read", add: "write" } }
        form: {
          0: {
            mci: { VM1: { height: 3, width: 30, itemFormat: "{userName}: {oneliner}" } }
            actionKeys: [{ keys: ["w"], action: "@method:viewAddScreen" }]
          }
          1: {
            mci: { ET1: { argName: "oneliner", submit: true } }
            submit: { 1: [{ value: { oneliner: null }, action: "@method:addEntry" }] }
          }
        }
      }
    }
  }`;
  const [sysop] = await sysopAndMember(menus, { 'read.ans': 'The wall\n%VM1', 'write.ans': 'Say: %ET1' });
  await sysop.seesRows('The wall');
  await sysop.press('wwow');
  await sysop.seesRows('Say: wow');
  await sysop.press('{enter}');
  await sysop.seesRows('The wall', 'Ada: wow');
});

test('an action calls a function of a file in mods, in either spelling', async () => {
  const menus = `menus: {
    telnetConnected: {
      art: porch
      form: {
        0: {
          actionKeys: [
            { keys: ["a"], action: "@method:bell:ring", extraArgs: { sound: "ding" } }
            { keys: ["b"], action: "@method:bell/ring", extraArgs: { sound: "dong" } }
          ]
        }
      }
    }
  }`;
  const bell = `exports.ring = (menu, formData, extraArgs, cb) => {
    menu.client.term.write(formData.ch + '=' + extraArgs.sound + ' ');
    cb(null);
  };`;
  const caller = (await startExample(menus, stopArt('porch'), { files: { 'mods/bell.js': bell } })).call();
  await caller.sees('At porch');
  await caller.press('ab');
  await caller.seesRows('At porch', 'a=ding b=dong');
});
