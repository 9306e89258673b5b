import type { MenuEntry } from '../config/menu-schema.ts';
import { MenuStack } from '../menus/menu-stack.ts';
import type { Caller } from '../session/caller.ts';
import { sessionOf } from '../session/session.ts';
import type { Theme } from '../themes/themes.ts';

export interface SubMenu {
  readonly name: string;
  readonly entry: MenuEntry;
}

/**
 * Runs a module's menu over the one that the caller is on, which then comes back as it was. Gives the menu's result.
 * Like a pop-up, it never resolves if the caller hangs up or is moved meanwhile.
 */
export async function runSubMenu(
  caller: Caller,
  choose: (theme: Theme) => SubMenu,
  extraArgs: object,
): Promise<unknown> {
  const session = sessionOf(caller);
  const stack = session.program;
  if (!(stack instanceof MenuStack)) throw new Error('The caller is on no menu');
  const host = stack.current;
  const { name: menuName, entry: menuConfig } = choose(host.theme);
  const { ModuleClass, feature } = await stack.modules.loadModule(menuConfig.module ?? '');
  const { activity } = session;
  const result = await host.ownPopUp(
    (popUp) =>
      new Promise((close, fail) => {
        const options = {
          menuName,
          menuConfig,
          client: popUp.client,
          extraArgs,
          lastMenuResult: undefined,
          feature,
        };
        const module = new ModuleClass(options);
        Object.assign(popUp, { module, close });
        session.activity = menuConfig.desc ?? activity;
        popUp.hold(() => module.enter()).catch(fail);
      }),
  );
  if (host.hasEnded) return new Promise(() => {});
  session.activity = activity;
  return result;
}
