// The way through ENiGMA½'s stock menus, which both engines run.
import { setTimeout as sleep } from 'node:timers/promises';
import { Caller } from './caller.js';

export const MATRIX = /log\s*off/i;
export const LOGIN_FORM = /PASSW/;
export const PAUSE = /smash\s*your\s*keyboard/;
/** Of the main menu and of the message menu. */
export const PROMPT = /cmd:/;
export const [UP, DOWN, ENTER, ESCAPE] = ['\x1b[A', '\x1b[B', '\r', '\x1b'];

// ENiGMA½ draws a form a moment before it listens to it, and drops keys while it checks a field.
const SETTLE_MS = 300;
const [ONELINERS, NEW_SCAN] = [/yeah!/, /newscan\?/];
const ON_THE_WAY = new RegExp([PAUSE, ONELINERS, NEW_SCAN, PROMPT].map(({ source }) => source).join('|'));

export const accountOf = (index) => ({ username: `bench${index}`, password: 'lantern-42' });

export async function callMatrix(where) {
  const caller = Caller.overTelnet(where);
  await caller.press('', MATRIX);
  return caller;
}

export async function apply(caller, { username, password }) {
  await caller.press(DOWN + ENTER, PAUSE);
  await caller.press(ENTER, /affils/);
  const fields = [
    username,
    `Real ${username}`,
    '19851210',
    'f',
    'Town',
    'None',
    `${username}@example.com`,
    '',
  ];
  for (const field of [...fields, password, password]) {
    await sleep(SETTLE_MS);
    caller.send(field + ENTER);
  }
  await sleep(SETTLE_MS);
  // The sysop is welcomed, and anyone else is asked to write to the sysop.
  await caller.press(ENTER, /smash|subj/i);
}

/** Fills in the login form, all but the last Enter. */
export async function typeLogin(caller, { username, password }) {
  await caller.press(ENTER, LOGIN_FORM);
  await caller.press(username, new RegExp(username));
  await caller.press(ENTER, /^/);
  await caller.press(password, new RegExp(`\\*{${password.length}}`));
}

export async function canLogIn(where, account) {
  const caller = await callMatrix(where);
  await typeLogin(caller, account);
  const seen = await caller.press(ENTER, new RegExp(`${PAUSE.source}|${MATRIX.source}`, 'i'));
  caller.hangUp();
  return PAUSE.test(seen);
}

/** From a pause, through the screens that follow a login. */
export async function goToMainMenu(caller) {
  for (let key = ENTER; ; ) {
    const seen = await caller.press(key, ON_THE_WAY);
    if (PROMPT.test(seen)) return;
    key = ONELINERS.test(seen) ? ESCAPE : NEW_SCAN.test(seen) ? 'n' : ENTER;
    await sleep(SETTLE_MS);
  }
}
