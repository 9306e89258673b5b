import { describe, expect, test } from 'vitest';
import { logInAs, PASSWORD } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { startShippedBoard } from '../../support/shipped-board.ts';
import { CODES, enter } from './calling.ts';

const stored = async ({ board }, name) => ({ ...(await board.users.byName(name)).properties });

describe('user_config', () => {
  test('stores details, and the new theme and password count at once', async () => {
    const running = await startShippedBoard();
    const ada = await enter(running, 'Ada');
    await ada.open('userDetails', /Theme +Amber/);
    await ada.press(
      `Ada Quill{enter}19851210{enter}${CODES}{enter}Owls{enter}a@example.com{enter}a.example{enter}`,
    );
    await ada.press('{ctrl+y}50{enter}{down}{enter}new-secret{enter}new-secret{enter*2}');
    await ada.isHome();
    await ada.sees('╔═');
    expect(await stored(running, 'Ada')).toMatchObject({
      real_name: 'Ada Quill',
      birthdate: '1985-12-10T00:00:00.000',
      location: CODES,
      affiliation: 'Owls',
      email_address: 'a@example.com',
      web_address: 'a.example',
      term_height: '50',
      theme_id: 'glacier',
    });
    // The terminal has stated its own size.
    expect(ada.session.screen.height).toBe(24);
    expect((await running.board.users.authenticate('Ada', 'new-secret')).ok).toBe(true);
    expect(JSON.stringify(running.logged)).not.toContain('new-secret');
    await ada.open('settings', CODES);
    await ada.press('d');
    await ada.sees(/Birthdate +1985\/12\/10[\s\S]*Theme +Glacier/);
  });

  test('keeps what the form lacks, cuts short or cannot show', async () => {
    const running = await startShippedBoard();
    const ada = await enter(running, 'Ada');
    await ada.session.user.persistProperties({
      sex: 'F',
      location: 'far'.repeat(30),
      birthdate: '1985-12-10T00:00:00.000-07:00',
      email_address: 'not an address',
      theme_id: '*',
    });
    const before = await stored(running, 'Ada');
    await ada.open('userDetails', 'not an address');
    await ada.press('Quill{enter*11}');
    await ada.isHome();
    expect(await stored(running, 'Ada')).toEqual({ ...before, real_name: 'Quill' });
    expect((await running.board.users.authenticate('Ada', PASSWORD)).ok).toBe(true);
  });

  test('says what is wrong, stores nothing, and keeps what was typed', async () => {
    const running = await startShippedBoard();
    await running.addUser('Bo', { email_address: 'bo@example.com' });
    const ada = await enter(running, 'Ada');
    await ada.open('userDetails', 'Real name');
    await ada.press('Quill{enter}1985{enter*3}BO@example.com{enter}');
    await ada.sees('Another account has that email');
    await ada.press('{ctrl+y}{enter*2}{ctrl+y}2{enter*2}new-secret{enter}other{enter}');
    await ada.sees('Passwords do not match');
    await ada.press('{enter*3}');
    await ada.sees('Enter a real date');
    await ada.press('1210{enter*10}');
    await ada.sees('Height must be 5 to 200');
    expect((await stored(running, 'Ada')).real_name).toBeUndefined();
    await ada.press('5{enter*5}');
    await ada.isHome();
    expect(await stored(running, 'Ada')).toMatchObject({ real_name: 'Quill', term_height: '25' });
  });

  test('a terminal that states no size gets the saved height at login', async () => {
    const running = await startShippedBoard();
    await running.addUser('Ada', { term_height: 43 });
    const caller = running.call({ terminal: '', answers: false, rows: 43 });
    await eventually(async () => {
      await running.clock.advance(500);
      expect(caller.screen.text()).toContain('Log in');
    });
    await caller.press(`l${logInAs('Ada')}`);
    await caller.sees('Welcome, Ada');
    expect(running.board.nodes.all()[0].screen.height).toBe(43);
  });
});

test('user_status_config hides a caller, and keeps messages from them', async () => {
  const running = await startShippedBoard();
  const [ada, bo] = [await enter(running, 'Ada'), await enter(running, 'Bo')];
  await ada.open('userStatus', /Available +yes[\s\S]*Visible +yes/);
  await ada.press('a');
  await ada.sees(/Available +no[\s\S]*Visible +yes/);
  await bo.open('nodeMessage', 'Everyone');
  expect(bo.screen.text()).not.toContain('Ada');
  await ada.press('av');
  await ada.sees(/Available +yes[\s\S]*Visible +no/);
  await bo.open('whosOnline', /2 +Bo/);
  expect(bo.screen.text()).not.toContain('Ada');
});
