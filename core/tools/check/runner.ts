import type { BuiltInModule } from '../../engine/feature/built-in-module.ts';
import { chooseModule } from '../../host/mods/module-choice.ts';
import { LACKING_MODULES } from './enigma-names.ts';
import type { ModText, ModTexts } from './mod-text.ts';

/** The code that runs a menu. `lacking` is a module of ENiGMA½'s that Lightbar does not have. */
export type Runner =
  | { readonly kind: 'standard' }
  | { readonly kind: 'builtIn'; readonly name: string; readonly module: BuiltInModule }
  | { readonly kind: 'mod'; readonly name: string; readonly mod: ModText }
  | { readonly kind: 'lacking'; readonly name: string; readonly feature: string }
  | { readonly kind: 'missing'; readonly name: string };

export function findRunner(spec: string | undefined, mods: ModTexts): Runner {
  if (spec === undefined) return { kind: 'standard' };
  const { name, builtIn: module, mod, mustBeMod } = chooseModule(spec, (each) => mods.find(each));
  if (module) return { kind: 'builtIn', name, module };
  if (mod) return { kind: 'mod', name, mod };
  const plainName = name.replace(/^\.\/|\.js$/g, '');
  const feature = mustBeMod ? undefined : LACKING_MODULES.get(plainName);
  return feature ? { kind: 'lacking', name: plainName, feature } : { kind: 'missing', name };
}
