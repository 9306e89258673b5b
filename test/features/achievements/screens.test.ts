import { expect, test } from 'vitest';
import { CHECKOUT, stillMenu } from '../../support/board.ts';
import { judged, testBoard } from '../../support/mods.ts';

test('the fifth call to our board earns a pop-up, and a line in the list', async () => {
  const board = await testBoard(CHECKOUT);
  await board.addUser('Ada', { login_count: 4 });
  const ada = await board.call({ user: 'Ada' });
  expect((await judged(ada)).text()).toMatch(
    /Achievement earned.*Familiar voice.*That makes 5 calls\..*5 points.*Any key/s,
  );
  await ada.press('x');
  await board.advance(1000);
  await ada.press('a');
  await ada.sees(/Familiar voice +5 .*That makes 5 calls\./s);
});

test.each([
  ['userStatSet', [4, 4], '6'],
  ['userStatInc', [4, 4, 7], '6'],
  ['userStatIncNewVal', [4, 4], '6'],
])(
  "%s tells the earner and the others, each in their theme's words and colours",
  async (type, steps, reached) => {
    const level = {
      title: 'Digger',
      text: 'You dug {achievedValue}',
      globalText: '{userName} of {userLocation} dug',
      points: 3,
    };
    const defaults = {
      format: '[{title}] {message} +{points}',
      globalFormat: '{message}!',
      userNameSGR: '|12',
    };
    const look = { achievements: { defaults, overrides: { dig: { match: { 6: { title: 'Mole' } } } } } };
    const board = await testBoard({
      menus: { home: stillMenu('home', { config: { interrupt: 'realtime' } }) },
      art: { home: 'home', top: 'top\n', bottom: 'bottom\n' },
      files: {
        'art/themes/red/theme.hjson': JSON.stringify({
          info: { name: 'Red', author: 'x' },
          customization: look,
        }),
        'config/achievements.hjson': JSON.stringify({
          enabled: true,
          art: { localHeader: 'top', localFooter: 'bottom' },
          achievements: { dig: { type, statName: 'holes', match: { 6: level } } },
        }),
      },
    });
    await board.addUser('Ada', { location: '|04{BN}' });
    const [ada, bo] = [
      await board.call({ user: 'Ada', menu: 'home' }),
      await board.call({ user: 'Bo', menu: 'home' }),
    ];
    for (const step of steps) {
      expect(ada.text).toBe('home');
      await board.access.incrementUserStat(board.access.onlineCallers()[0].user, 'holes', step);
      await ada.settle();
    }
    expect(ada.rows.slice(0, 4)).toEqual(['top', '', `[Mole] You dug ${reached} +3`, 'bottom']);
    expect([bo.rows[1], bo.cell(2, 1).fg, bo.cell(2, 5).fg]).toEqual(['Ada of |04{BN} dug!', 9, 7]);
  },
);
