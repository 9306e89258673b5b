// Puts a menu in front of a caller who did not ask for it.

import type { MenuEntry } from '../config/menu-schema.ts';
import type { MenuModule, MenuModuleOptions } from '../menus/menu-module.ts';
import { MenuStack } from '../menus/menu-stack.ts';
import type { Visit } from '../menus/visit.ts';
import type { Caller } from '../session/caller.ts';
import { sessionOf } from '../session/session.ts';
import { findMenu } from '../themes/themes.ts';

/** Builds the menu's module, which calls `close` in place of going back. */
export type PopUpBuilder = (options: MenuModuleOptions, close: () => void) => MenuModule;

/** A pop-up has no place in the history, so it cannot have an action that moves through it. */
const onlyCallsMethods = ({ form }: MenuEntry): boolean =>
  !/"action":(?!"@method:)/.test(JSON.stringify(form ?? {}));

function showOver(host: Visit, menuName: string, menuConfig: MenuEntry, build: PopUpBuilder): Promise<void> {
  const { session } = host;
  const { activity } = session;
  const show = (popUp: Visit): Promise<void> =>
    new Promise((close) => {
      const options = {
        menuName,
        menuConfig,
        client: popUp.client,
        extraArgs: {},
        lastMenuResult: undefined,
      };
      const module = build(options, close);
      popUp.module = module;
      popUp
        .hold(() => module.enter())
        .catch((error: unknown) => {
          popUp.stack.fail(popUp, error);
          close();
        });
    });
  session.activity = menuConfig.desc ?? '';
  return host.popUp(show).then(() => {
    if (!host.hasEnded) session.activity = activity;
  });
}

/**
 * A caller who is at a form gets the menu over it, and finds the form as they left it. Any other is moved, and
 * comes back to a fresh copy of their menu. False if they are just changing menus: try again soon.
 */
export async function breakIn(caller: Caller, menuName: string, build: PopUpBuilder): Promise<boolean> {
  const session = sessionOf(caller);
  const stack = session.program;
  const entry = findMenu(session.theme, menuName);
  if (!(stack instanceof MenuStack) || !entry) throw new Error(`The caller has no menu "${menuName}"`);
  const host = stack.current;
  if (host.name === menuName || session.line.isLent) return false;
  if (host.isAtRest && onlyCallsMethods(entry)) {
    host.guard(() => showOver(host, menuName, entry, build));
    return true;
  }
  await stack.goto(host, menuName);
  return stack.current.name === menuName;
}
