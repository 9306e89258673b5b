import { existsSync, lstatSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ConfigError, errorAt, type Loaded, loadedOrThrow } from '../../base/config/diagnostic.ts';
import type { DocumentOptions, LoadOptions } from '../../base/config/document.ts';
import { loadValidated } from '../../base/config/load-validated.ts';
import { salvage } from '../../base/config/salvage.ts';
import { locateWritten, setLocation } from '../../base/config/source-location.ts';
import { type ConfigObject, fillGaps, isConfigObject, withMembers } from '../../base/config/tree.ts';
import { hasErrorCode } from '../../base/runtime/errors.ts';
import type { BoardConfig, BoardSettings } from '../../engine/config/board-config.ts';
import { withAbsolutePaths } from '../../engine/config/board-paths.ts';
import { THEME_SETTING_RULES } from '../../engine/config/flaw-rules.ts';
import { boardConfigSchema, CONFIG_RULES } from './config-schema.ts';

export function boardConfigFile(boardDir: string): string {
  return resolve(boardDir, 'config', 'config.hjson');
}

/** What `defaults` and `preLoginTheme` say, in the shape of today's `theme`, where that does not say. */
function olderThemeSettings(settings: BoardSettings): ConfigObject {
  const defaults = isConfigObject(settings.defaults) ? settings.defaults : {};
  const sources: [string, ConfigObject, string][] = [
    ['default', defaults, 'theme'],
    ['preLogin', settings, 'preLoginTheme'],
    ['passwordChar', defaults, 'passwordChar'],
    ['dateFormat', defaults, 'dateFormat'],
    ['timeFormat', defaults, 'timeFormat'],
    ['dateTimeFormat', defaults, 'dateTimeFormat'],
  ];
  const older: Record<string, unknown> = {};
  for (const [key, container, oldKey] of sources) {
    if (container[oldKey] === undefined || locateWritten(settings.theme, key)) continue;
    older[key] = container[oldKey];
    setLocation(older, key, locateWritten(container, oldKey));
  }
  return older;
}

function load(boardDir: string, options: DocumentOptions): Loaded<BoardConfig> {
  const defaults = boardConfigSchema.parse({}, { jitless: true });
  const loaded = loadValidated(
    boardConfigSchema,
    boardConfigFile(boardDir),
    { ...options, defaults },
    CONFIG_RULES,
  );
  const { files, diagnostics } = loaded;
  let settings = loadedOrThrow(loaded.value, files, diagnostics).value as BoardSettings;

  const older = olderThemeSettings(settings);
  if (Object.keys(older).length > 0) {
    const merged = fillGaps(older, settings.theme, 'objects');
    const theme = salvage(boardConfigSchema.shape.theme, merged, THEME_SETTING_RULES, { path: ['theme'] });
    diagnostics.push(...theme.diagnostics);
    if (theme.value) settings = withMembers(settings, { theme: theme.value });
  }
  const placed = withAbsolutePaths(settings, resolve(boardDir));
  return loadedOrThrow(placed.config, files, [...diagnostics, ...placed.diagnostics]);
}

/** Loads `<board>/config/config.hjson`. A board that has menus needs no such file. */
export function loadBoardConfig(boardDir: string, options: LoadOptions = {}): Loaded<BoardConfig> {
  const file = boardConfigFile(boardDir);
  if (!isAbsent(file)) return load(boardDir, options);

  const loaded = load(boardDir, { ...options, text: '' });
  const { general, paths } = loaded.value;
  if (existsSync(general.menuFile)) return loaded;
  const message =
    `${paths.board} is not a board: it has neither ${join('config', 'config.hjson')} nor ` +
    `${join('config', 'menu.hjson')}. Name the board's folder with --board.`;
  throw new ConfigError([errorAt({ file, line: 1 }, message)], [file, general.menuFile]);
}

/** A dangling link or a locked folder is a config that cannot be read, which defaults must not hide. */
function isAbsent(file: string): boolean {
  try {
    lstatSync(file);
    return false;
  } catch (error) {
    return hasErrorCode(error, 'ENOENT', 'ENOTDIR');
  }
}

/** The config of a board in `boardDir` whose `config.hjson` held only `overrides`. */
export function defaultBoardConfig(boardDir: string, overrides: object = {}): BoardConfig {
  return load(boardDir, { text: JSON.stringify(overrides, undefined, 2) }).value;
}
