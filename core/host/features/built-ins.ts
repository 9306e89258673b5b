// What menus and events can name without a mod: the engine's own, and what each feature adds.
import type { BuiltInModule } from '../../engine/feature/built-in-module.ts';
import type {
  Feature,
  FeatureCode,
  FeatureMethod,
  FeatureSystemMethod,
} from '../../engine/feature/feature.ts';
import { ENGINE_SYSTEM_METHODS, type SystemMethodInfo } from '../../engine/menus/system-methods.ts';
import { ENGINE_CODES } from '../../engine/session/predefined-codes.ts';
import { FEATURES } from '../../features/index.ts';

export type OfFeature<Part> = Part & { readonly feature: Feature };

function collect<Part>(
  partsOf: (feature: Feature) => Readonly<Record<string, Part>> | undefined,
): ReadonlyMap<string, OfFeature<Part>> {
  return new Map(
    FEATURES.flatMap((feature) =>
      Object.entries(partsOf(feature) ?? {}).map(([name, part]) => [name, { ...part, feature }] as const),
    ),
  );
}

export const BUILT_IN_MODULES = collect<BuiltInModule>(({ modules }) => modules);
export const FEATURE_CODES = collect<FeatureCode<unknown>>(({ mciCodes }) => mciCodes);
export const FEATURE_SYSTEM_METHODS = collect<FeatureSystemMethod>(({ systemMethods }) => systemMethods);

/** By `path:name`. */
export const FEATURE_METHODS = collect<{ readonly run: FeatureMethod<unknown> }>(({ methods = {} }) =>
  Object.fromEntries(Object.entries(methods).map(([name, run]) => [name, { run }])),
);

export const PREDEFINED_CODES: ReadonlyMap<string, { readonly about: string }> = new Map<
  string,
  { readonly about: string }
>([...ENGINE_CODES, ...FEATURE_CODES]);

export const SYSTEM_METHODS: ReadonlyMap<string, SystemMethodInfo> = new Map<string, SystemMethodInfo>([
  ...ENGINE_SYSTEM_METHODS,
  ...FEATURE_SYSTEM_METHODS,
]);

/** One at a time, so that callers are answered meanwhile. Afterwards none waits for a screen's code. */
export async function loadBuiltInModules(): Promise<void> {
  for (const { load } of BUILT_IN_MODULES.values()) await load();
}
