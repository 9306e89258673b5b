import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Loaded, loadedOrThrow } from '../../base/config/diagnostic.ts';
import type { LoadOptions } from '../../base/config/document.ts';
import { loadValidated } from '../../base/config/load-validated.ts';
import { locateWritten, shareLocations } from '../../base/config/source-location.ts';
import { deepFreeze, fillGaps, withMembers } from '../../base/config/tree.ts';
import type { BoardConfig } from './board-config.ts';
import { MENU_RULES } from './flaw-rules.ts';
import { type MenuEntry, type MenuSet, menuFileSchema, type PromptEntry } from './menu-schema.ts';

function withOptionsInConfig<Entry extends MenuEntry | PromptEntry>(
  entries: Readonly<Record<string, Entry>>,
): Readonly<Record<string, Entry>> {
  const changed: Record<string, Entry> = {};
  for (const [name, entry] of Object.entries(entries)) {
    if (!entry.options) continue;
    changed[name] = withMembers(entry, {
      config: fillGaps(entry.options, entry.config, 'nothing'),
    } as Partial<Entry>);
  }
  return withMembers(entries, changed);
}

/** Loads the menus and prompts. Throws `ConfigError`, with all that was found, if a file cannot be read. */
export function loadMenus(config: BoardConfig, options: LoadOptions = {}): Loaded<MenuSet> {
  const { general, paths } = config;
  const { telnet, ssh, webSocket } = config.loginServers;
  // With every login server off, a board is a job runner and needs no menus.
  const takesCalls = [telnet, ssh, webSocket.ws, webSocket.wss].some(({ enabled }) => enabled);
  if (!takesCalls && !existsSync(general.menuFile))
    return { value: { menus: {}, prompts: {} }, files: [general.menuFile], diagnostics: [] };
  const namedAt = locateWritten(general, 'menuFile');
  const main = loadValidated(menuFileSchema, general.menuFile, { ...options, namedAt }, MENU_RULES);

  const places = general.promptFile
    ? [general.promptFile]
    : [dirname(general.menuFile), paths.config].map((folder) => join(folder, 'prompt.hjson'));
  const promptFile = general.promptFile || places.find((place) => existsSync(place));
  const separate =
    promptFile && !main.files.includes(promptFile)
      ? loadValidated(
          menuFileSchema,
          promptFile,
          {
            ...options,
            namedAt: locateWritten(general, 'promptFile'),
          },
          MENU_RULES,
        )
      : undefined;

  const { value, files, diagnostics } = loadedOrThrow(
    separate && !separate.value ? undefined : main.value,
    [...main.files, ...places, ...(separate?.files ?? [])],
    [...main.diagnostics, ...(separate?.diagnostics ?? [])],
  );
  const prompts = fillGaps(value.prompts, separate?.value?.prompts ?? {}, 'nothing') as MenuSet['prompts'];
  const menuSet = { menus: withOptionsInConfig(value.menus), prompts: withOptionsInConfig(prompts) };
  return { value: deepFreeze(shareLocations(menuSet, value)), files, diagnostics };
}
