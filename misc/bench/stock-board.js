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
const APPLICATION_PATIENCE_MS = 10_000;
const APPLICATION_TRIES = 4;
const [ONELINERS, NEW_SCAN] = [/yeah!/, /newscan\?/];
const ON_THE_WAY = new RegExp([PAUSE, ONELINERS, NEW_SCAN, PROMPT].map(({ source }) => source).join('|'));

export const accountOf = (index) => ({ username: `bench${index}`, password: 'lantern-42' });

export async function callMatrix(where) {
  const caller = Caller.overTelnet(where);
  await caller.press('', MATRIX);
  return caller;
}

async function apply(caller, { username, password }) {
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

async function canLogIn(where, account) {
  const caller = await callMatrix(where);
  await typeLogin(caller, account);
  const seen = await caller.press(ENTER, new RegExp(`${PAUSE.source}|${MATRIX.source}`, 'i'));
  caller.hangUp();
  return PAUSE.test(seen);
}

/** On a busy machine ENiGMA½ can lose keys even so, and the application is then made again. */
export async function ensureAccount(where, account) {
  for (let tries = 0; !(await canLogIn(where, account)); tries++) {
    if (tries === APPLICATION_TRIES) throw new Error(`Could not apply for the account ${account.username}`);
    const caller = Object.assign(await callMatrix(where), { patienceMs: APPLICATION_PATIENCE_MS });
    await apply(caller, account).catch(() => {});
    caller.hangUp();
    await sleep(SETTLE_MS);
  }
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
