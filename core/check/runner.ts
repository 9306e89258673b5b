import { parseAssetSpec } from '../menus/asset-spec.ts';
import type { BuiltInModule } from '../modules/built-in-module.ts';
import { BUILT_IN_MODULES } from '../modules/catalog.ts';
import { ENIGMA_MODULES } from './enigma-names.ts';
import type { ModText, ModTexts } from './mod-text.ts';

/** The code that runs a menu. `lacking` is a module of ENiGMA½'s that Lightbar does not have. */
export type Runner =
  | { readonly kind: 'standard' }
  | { readonly kind: 'builtIn'; readonly name: string; readonly module: BuiltInModule }
  | { readonly kind: 'mod'; readonly name: string; readonly mod: ModText }
  | { readonly kind: 'lacking'; readonly name: string; readonly feature: string }
  | { readonly kind: 'missing'; readonly name: string };

/** What a menu's `module` would load, by the rules of `Mods`. */
export function findRunner(spec: string | undefined, mods: ModTexts): Runner {
  if (spec === undefined) return { kind: 'standard' };
  const { type, name } = parseAssetSpec(spec);
  const mod = type === 'systemModule' ? undefined : mods.find(name);
  const mustBeMod = type === 'userModule' || (type === 'module' && mod);
  const module = mustBeMod ? undefined : BUILT_IN_MODULES.get(name);
  if (module) return { kind: 'builtIn', name, module };
  if (mod) return { kind: 'mod', name, mod };
  const plainName = name.replace(/^\.\/|\.js$/g, '');
  const feature =
    mustBeMod || BUILT_IN_MODULES.has(plainName) ? undefined : ENIGMA_MODULES.get(plainName)?.feature;
  return feature ? { kind: 'lacking', name: plainName, feature } : { kind: 'missing', name };
}
