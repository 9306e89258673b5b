// Whether an `@method:` or `@systemMethod:` names something that is there.
import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import type { SourceLocation } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { quoted } from '../../base/text/quoted.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { VALIDATORS } from '../../engine/menus/validators.ts';
import { SYSTEM_METHODS } from '../../host/features/built-ins.ts';
import { LACKING_METHODS } from './enigma-names.ts';
import type { Finding } from './finding.ts';
import type { ModText, ModTexts } from './mod-text.ts';
import type { Runner } from './runner.ts';

/** A spec, where it stands, and the code of its menu. A prompt that no menu names has no runner. */
export interface MethodUse {
  readonly spec: string;
  readonly at: SourceLocation | undefined;
  readonly runner: Runner | undefined;
  readonly mods: ModTexts;
}

export function missingMod(name: string, mods: ModTexts): string {
  const fix = suggestOr(name, mods.names, `Put it in the mods folder as ${name}.js or ${name}/${name}.js.`);
  return `There is no mod "${name}". ${fix}`;
}

/** A mod that builds its methods' names, or takes them from another class or package, cannot be judged. */
function spellsOutMethods({ source }: ModText): boolean {
  return !/menuMethods\s*\[|fromEntries|\[`|\bextends\s+(?![\w.]*(MenuModule|ScreenModule|ListScreen)\b)/.test(
    source,
  );
}

function unmentioned(name: string, mod: ModText, modName: string, at: SourceLocation | undefined): Finding[] {
  if (mod.mentions(name) || !spellsOutMethods(mod)) return [];
  const fix = suggestOr(name, new Set(mod.source.match(/\w+/g)), 'Add it, or correct the name.');
  return [warningAt(at, `The mod "${modName}" has no method "${name}" anywhere in its source. ${fix}`)];
}

export function checkMethod({ spec, at, runner, mods }: MethodUse): Finding[] {
  const { location, name } = parseAssetSpec(spec);
  if (location !== undefined) {
    const mod = mods.find(location);
    return mod ? unmentioned(name, mod, location, at) : [errorAt(at, missingMod(location, mods))];
  }
  if (runner?.kind === 'mod') return unmentioned(name, runner.mod, runner.name, at);
  const isSystem = SYSTEM_METHODS.has(name) || VALIDATORS.has(name);
  const asSystem = isSystem ? `Did you mean "@systemMethod:${name}"?` : undefined;
  if (runner?.kind === 'standard') {
    const fix = asSystem ?? `Give the menu a "module", or write @method:MOD:${name}.`;
    return [errorAt(at, `The menu has no module, so it has no method "${name}". ${fix}`)];
  }
  if (runner?.kind !== 'builtIn' || runner.module.methods.includes(name)) return [];
  const { methods } = runner.module;
  const fix = asSystem ?? suggestOr(name, methods, `It has ${quoted(methods) || 'none'}.`);
  return [errorAt(at, `The module "${runner.name}" has no method "${name}". ${fix}`)];
}

export function checkSystemMethod({ spec, at }: MethodUse): Finding[] {
  const { name } = parseAssetSpec(spec);
  if (SYSTEM_METHODS.has(name) || LACKING_METHODS.has(name)) return [];
  const fix = VALIDATORS.has(name)
    ? 'That is a validator: give it to a view, as "validate".'
    : suggestOr(name, SYSTEM_METHODS.keys(), `There are ${[...SYSTEM_METHODS.keys()].join(', ')}.`);
  return [errorAt(at, `There is no system method "${name}". ${fix}`)];
}

export function checkValidator(use: MethodUse): Finding[] {
  const { type, name } = parseAssetSpec(use.spec);
  if (type === 'method') return checkMethod(use);
  if (type === 'systemMethod' && VALIDATORS.has(name)) return [];
  const specs = [...VALIDATORS.keys()].map((known) => `@systemMethod:${known}`);
  const meant = VALIDATORS.has(name)
    ? `Did you mean "@systemMethod:${name}"?`
    : suggestOr(name, VALIDATORS.keys(), `Write @method:NAME, or one such as ${specs[0]}.`);
  return [errorAt(use.at, `There is no validator "${use.spec}". ${meant}`)];
}
