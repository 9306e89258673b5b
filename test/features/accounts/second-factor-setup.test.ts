import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appSetup, OtpType } from '../../../core/engine/users/one-time-codes.ts';
import { QR_CAPACITY } from '../../../core/features/accounts/screens/qr-code.ts';
import { formMenu, logInAs, loginMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { codeFor, codeNow, SECOND_FACTOR, SECRET, scan } from './device.ts';
import { accountBoard, atShippedMenu } from './rig.ts';

const backupCodesOn = ({ screen }) => screen.text().match(/\b\w{5}-\w{5}\b/g);

async function switchedOn() {
  const running = await atShippedMenu('twoFactor', { properties: SECOND_FACTOR });
  await running.caller.sees('Type the code from your app');
  await running.caller.press('lusab-babad{enter}');
  await running.caller.sees(/Second factor +on.*Backup codes left +1/s);
  return running;
}

test.each([
  ['amber', 'syncterm', 'Lightbar'],
  ['glacier', 'xterm', 'Ünïcode: a board with a very long name indeed, far too long for a QR code'],
])(
  'in %s on %s, the QR code scans at 80x24 and its code switches it on',
  async (theme, terminal, boardName) => {
    const { caller, clock, stored, logged, call, board } = await atShippedMenu('twoFactor', {
      theme,
      terminal,
      boardName,
    });
    await caller.sees(/Second factor +off/);
    await caller.press('s');
    await caller.sees('Esc cancel');
    const uri = scan(caller.screen);
    const secret = uri.searchParams.get('secret');
    expect([uri.protocol, uri.host, uri.pathname]).toEqual(['otpauth:', 'totp', '/Ada']);
    expect(uri.searchParams.get('issuer')).toMatch(boardName.slice(0, 7));
    expect(
      caller.screen
        .text()
        .match(/\b[A-Z2-7]{4}\b/g)
        .join(''),
    ).toBe(secret);

    await caller.press('000000{enter}');
    await caller.sees('not right');
    expect((await stored()).auth_factor2_otp).toBeUndefined();
    await caller.press(`${codeNow(clock, secret)}{enter}`);
    await caller.sees('Your backup codes');
    const codes = backupCodesOn(caller);
    expect(new Set(codes).size).toBe(8);
    await caller.press('x{enter}');
    await caller.sees(/Second factor +on.*Backup codes left +8/s);
    expect(JSON.stringify([await stored(), logged])).not.toMatch(
      new RegExp(codes.join('|').replaceAll('-', '-?')),
    );
    expect(JSON.stringify(logged)).not.toContain(secret);

    caller.hangUp();
    await eventually(() => expect(board.nodes.size).toBe(0));
    const later = call({ rows: 24 });
    await later.press(`${logInAs('Ada')}${codeNow(clock, secret)}{enter}`);
    await later.sees('has been used');
    await later.press(` ${codes[3]}{enter}`);
    await later.sees(/Backup codes left +7/);
  },
);

test('a small screen gets the key without the QR code, and Escape leaves it off', async () => {
  const { caller, stored } = await atShippedMenu('twoFactor', { rows: 20 });
  await caller.sees('Set up an app');
  await caller.press('s');
  await caller.sees(/Type this key.*Esc cancel/s);
  await caller.press('{esc}');
  await caller.sees('Nothing has changed');
  expect((await stored()).auth_factor2_otp_secret).toBeUndefined();
});

test.each(['s', 'a', 'n', 't'])('once it is on, the key %s does nothing without a code', async (key) => {
  const { caller, stored } = await switchedOn();
  const before = await stored();
  await caller.press(`${key}${'000000{enter}'.repeat(3)}`);
  await caller.isHungUp();
  expect(caller.screen.text()).toBe('Too many failed logins.');
  expect(await stored()).toMatchObject(before);
  expect(caller.received).not.toContain(SECRET.slice(0, 4));
});

test('with a code, the key can be shown, the backup codes replaced, and all of it turned off', async () => {
  const { caller, clock, stored } = await switchedOn();
  await caller.press(`a${codeNow(clock)}{enter}`);
  await caller.sees('go back');
  expect(scan(caller.screen).searchParams.get('secret')).toBe(SECRET);
  await caller.press(`{enter}n${codeNow(clock, SECRET, 1)}{enter}`);
  await caller.sees('Your backup codes');
  const [code] = backupCodesOn(caller);
  await caller.press('{enter}tgutih-tugad{enter}');
  await caller.sees('not right');
  await caller.press(`${code}{enter}`);
  await caller.sees(/Second factor +off/);
  expect(Object.keys(await stored()).filter((name) => name.startsWith('auth_'))).toEqual([]);
});

test('a new key that is not confirmed leaves the old one in force', async () => {
  const { caller, clock, stored } = await switchedOn();
  await caller.press(`s${codeNow(clock)}{enter}`);
  await caller.sees('Scan this');
  await caller.press('{esc}');
  await caller.sees('Nothing has changed');
  expect((await stored()).auth_factor2_otp_secret).toBe(SECRET);
});

test("ENiGMA½'s form, with its toggle and its list of types, can set up a counter-based key", async () => {
  const mci = {
    TM1: { argName: 'enableToggle', items: ['off', 'on'] },
    SM2: { argName: 'otpType', items: ['time', 'counter', 'app'] },
    TM3: { argName: 'submit', items: ['save', 'cancel'], submit: true },
  };
  const handlers = [{ value: { submit: 0 }, action: '@method:saveChanges' }];
  const { call, stored } = await accountBoard({
    properties: {},
    menus: {
      login: loginMenu('setup'),
      setup: formMenu('setup', mci, { module: 'user_2fa_otp_config', handlers }),
    },
    art: { setup: '%TM1\n%SM2\n%TM3' },
  });
  const caller = call();
  await caller.press(`${logInAs('Ada')}{right}{tab}{down}{tab}{enter}`);
  await caller.sees('Esc cancel');
  const { host, searchParams: params } = scan(caller.screen);
  expect(host).toBe('hotp');
  await caller.press(
    `${codeFor(params.get('secret'), params.get('counter'), params.get('algorithm'))}{enter}`,
  );
  await caller.sees('Your backup codes');
  expect((await stored()).auth_factor2_otp).toBe('rfc4266_HOTP');
});

test('whatever the names, the URI of a time-based key fits the QR code', async () => {
  const name = fc.string({ unit: 'binary', maxLength: 60 });
  const property = fc.asyncProperty(
    fc.constantFrom(OtpType.app, OtpType.time),
    name,
    name,
    async (type, account, issuer) => {
      const { uri, secret } = await appSetup(
        { type, secret: SECRET },
        { account, issuer, longestUri: QR_CAPACITY },
        999,
      );
      expect(uri.length).toBeLessThanOrEqual(QR_CAPACITY);
      expect(new URL(uri).searchParams.get('secret')).toBe(secret);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('an imported counter-based key that is too long for the QR code is shown as text', async () => {
  const properties = { ...SECOND_FACTOR, auth_factor2_otp: 'rfc4266_HOTP', auth_factor2_otp_last_used: 9999 };
  const { caller } = await atShippedMenu('twoFactor', { properties });
  await caller.press('lusab-babad{enter}agutih-tugad{enter}');
  await caller.sees(/Type this key.*counter-based, SHA-256/s);
});
