import * as z from 'zod';
import { type Asked, answer } from '../../../engine/commands/request.ts';
import type { MenuEntry } from '../../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../../engine/for-features.ts';
import { findMenu, type Theme } from '../../../engine/themes/themes.ts';
import { PLAIN_MENU } from '../screens/plain-menu.ts';

const isConsole = ({ module = '' }: MenuEntry): boolean => parseAssetSpec(module).name === 'wfc';

/** The board's own menus, then the defaults that their actions lead to. */
function menusInUse(theme: Theme): MenuEntry[] {
  const found = new Set(theme.menus.values());
  for (const menu of found)
    for (const [, name = ''] of JSON.stringify(menu).matchAll(/"@menu:(\w+)"/g))
      found.add(findMenu(theme, name) ?? menu);
  return [...found];
}

/** Without its `acs`, which is about calls: whoever is here could edit it anyway. */
function consoleMenuIn(theme: Theme): MenuEntry {
  const entry =
    [theme.menus.get('wfc'), ...menusInUse(theme)].find((menu) => menu && isConsole(menu)) ?? PLAIN_MENU;
  const { acs: _acs, ...config } = entry.config;
  return { ...entry, config };
}

/** `isPlain` leaves the board's own `wfc` menu aside. */
export const openConsole = answer(
  z.object({ isPlain: z.boolean() }),
  ({ show }: Asked<unknown>, { isPlain }) =>
    show({
      name: 'lightbar console',
      menuIn: isPlain ? () => PLAIN_MENU : consoleMenuIn,
      describeFailure: ({ message }) =>
        `The console failed: ${message}. "lightbar console --plain" needs none of the board's menus or art.`,
    }),
);
