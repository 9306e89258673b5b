import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Diagnostic, Loaded } from '../../base/config/diagnostic.ts';
import type { LoadOptions } from '../../base/config/document.ts';
import { loadValidated } from '../../base/config/load-validated.ts';
import { anyBlock } from '../../base/config/schema-parts.ts';
import { type ConfigObject, deepFreeze, fillGaps } from '../../base/config/tree.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { type MenuSet, menuFileSchema } from '../../engine/config/menu-schema.ts';
import type { ModSettings } from '../../engine/session/services.ts';
import { listModFolders } from './mod-files.ts';
import { findMisspeltMods, readModSettings } from './mod-settings.ts';

export const MANIFEST_FILE = 'mod.hjson';

const manifestSchema = menuFileSchema.extend({
  settings: z.unknown().optional(),
  events: z
    .record(z.string(), anyBlock)
    .prefault({})
    .describe('Scheduled events, as in eventScheduler.events.'),
});

export interface WithManifests {
  readonly menus: MenuSet;
  /** The mods' scheduled events, which the sysop's own entries override key by key. */
  readonly events: ConfigObject;
  readonly modSettings: ReadonlyMap<string, ModSettings>;
}

/**
 * Adds what each mod's `mod.hjson` brings. A menu or prompt of the board's own wins whole. A broken manifest
 * costs only its own mod, so its errors come back as warnings.
 */
export function addManifests(own: MenuSet, config: BoardConfig, options: LoadOptions): Loaded<WithManifests> {
  const modsFolder = config.paths.mods;
  const names = listModFolders(modsFolder);
  const modSettings = new Map<string, ModSettings>();
  let { menus, prompts }: { menus: ConfigObject; prompts: ConfigObject } = own;
  let events: ConfigObject = {};
  const files: string[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const name of names) {
    const path = join(modsFolder, name, MANIFEST_FILE);
    if (!existsSync(path)) continue;
    const manifest = loadValidated(manifestSchema, path, options);
    files.push(...manifest.files);
    for (const found of manifest.diagnostics) {
      const leftOut =
        found.severity === 'error' ? ` Until then, the menus and events of "${name}" are left out.` : '';
      diagnostics.push({ ...found, severity: 'warning', message: found.message + leftOut });
    }
    if (!manifest.value) continue;
    menus = fillGaps(menus, manifest.value.menus, 'nothing');
    prompts = fillGaps(prompts, manifest.value.prompts, 'nothing');
    events = fillGaps(events, manifest.value.events, 'nothing');
    const settings = readModSettings(name, manifest.value, config, diagnostics);
    if (settings) modSettings.set(name, deepFreeze(settings));
  }
  diagnostics.push(...findMisspeltMods(config, names, [...modSettings.keys()]));
  const merged = fillGaps({ menus, prompts }, own as unknown as ConfigObject, 'nothing');
  return {
    value: deepFreeze({ menus: merged as unknown as MenuSet, events, modSettings }),
    files,
    diagnostics,
  };
}
