import type { BuiltInModule } from '../../engine/feature/built-in-module.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { BUILT_IN_MODULES, type OfFeature } from '../features/built-ins.ts';

/** At most one of `builtIn` and `mod` is there. */
export interface ModuleChoice<Found> {
  readonly name: string;
  readonly builtIn: OfFeature<BuiltInModule> | undefined;
  readonly mod: Found | undefined;
  /** Nothing else will do, even if there is no such mod. */
  readonly mustBeMod: boolean;
}

/** What a menu's `module` means. Older boards name their mods bare, or with `@module:`. */
export function chooseModule<Found>(
  spec: string,
  findMod: (name: string) => Found | undefined,
): ModuleChoice<Found> {
  const { type, name } = parseAssetSpec(spec);
  const mod = type === 'systemModule' ? undefined : findMod(name);
  const mustBeMod = type === 'userModule' || (type === 'module' && mod !== undefined);
  const builtIn = mustBeMod ? undefined : BUILT_IN_MODULES.get(name);
  return { name, builtIn, mod: builtIn ? undefined : mod, mustBeMod };
}
