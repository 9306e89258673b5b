// Which screen asks for the second factor, and where the caller goes once they have passed it.

import { isContainer } from '../../base/config/tree.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { User } from '../users/user.ts';
import { chooseSpec, parseAssetSpec } from './asset-spec.ts';
import type { MenuStack } from './menu-stack.ts';

export interface CodePrompt {
  readonly name: string;
  /** Its `next` is where the login leads. */
  readonly entry: MenuEntry;
}

type Next = MenuEntry['next'];

const CODE_ACTION = '@systemMethod:login2FA_OTP';
const PLAIN_ART = [
  '',
  '  \x1b[1mThis account has a second factor.\x1b[0m',
  '',
  '  Code: %ET1',
  '',
  '  Type the code from your authenticator app, or a backup code. Esc hangs up.',
].join('\r\n');

/** For a board that has no screen for it. */
export function plainCodePrompt(next: Next): CodePrompt {
  const form = {
    mci: { ET1: { argName: 'token', width: 20, submit: true } },
    submit: { '*': [{ value: {}, action: CODE_ACTION }] },
    actionKeys: [{ keys: ['escape'], action: '@systemMethod:prevMenu' }],
  };
  const entry = {
    desc: 'Logging in',
    art: Buffer.from(PLAIN_ART),
    config: { cls: true },
    form: { 0: form },
    next,
  };
  // A menu file cannot hold art itself, but a module can be given it.
  return { name: 'login2FA_OTP', entry: entry as unknown as MenuEntry };
}

function holdsCodeAction(value: unknown): boolean {
  return value === CODE_ACTION || (isContainer(value) && Object.values(value).some(holdsCodeAction));
}

/** A module would show more than a prompt. */
function asksForCode({ module, form, submit, action }: MenuEntry): boolean {
  return module === undefined && holdsCodeAction([form, submit, action]);
}

/** The prompt that `next` leads this user to, directly or through menus that advance by themselves. */
function promptOnTheWay(stack: MenuStack, user: User, first: Next): CodePrompt | undefined {
  const { session } = stack;
  const { menus } = session.theme;
  const halfWayIn = { acsSubject: { ...session.acsSubject, user, authFactor: 1 } };
  const passed = new Set<string>();
  for (let next = first; ; ) {
    const { type, name } = parseAssetSpec(chooseSpec(next, 'next', halfWayIn) ?? '');
    const entry = type === '' || type === 'menu' ? menus.get(name) : undefined;
    if (!entry || passed.has(name)) return undefined;
    if (asksForCode(entry)) return { name, entry };
    if (!stack.advancesItself(name)) return undefined;
    passed.add(name);
    next = entry.next;
  }
}

/** `next` is where the caller would go if the account had no second factor. */
export function findCodePrompt(stack: MenuStack, user: User, next: Next): CodePrompt {
  const onTheWay = promptOnTheWay(stack, user, next);
  if (onTheWay) return onTheWay;
  const [name, entry] = [...stack.session.theme.menus].find(([, each]) => asksForCode(each)) ?? [];
  return name !== undefined && entry ? { name, entry: { ...entry, next } } : plainCodePrompt(next);
}
