// A mod declares its settings in mod.hjson, and the sysop gives them under `mods.NAME` in config.hjson.
import * as z from 'zod';
import { type Diagnostic, survived, warningAt } from '../../base/config/diagnostic.ts';
import { ignoreValue, leaveOut, salvage } from '../../base/config/salvage.ts';
import { text, wholeNumber } from '../../base/config/schema-parts.ts';
import { locate, locateWritten } from '../../base/config/source-location.ts';
import { didYouMean, nearMiss } from '../../base/config/suggest.ts';
import { type ConfigObject, type DeepReadonly, isConfigObject, member } from '../../base/config/tree.ts';
import { validate } from '../../base/config/validate.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { ModSettings } from '../../engine/session/services.ts';

const declarationSchema = z.object({
  type: z.enum(['string', 'integer', 'number', 'boolean', 'list']),
  description: text.optional(),
  default: z.unknown().optional(),
  required: z.boolean().default(false),
  min: z.number().optional(),
  max: z.number().optional(),
  choices: z.array(text).min(1).optional(),
});

type Declaration = DeepReadonly<z.output<typeof declarationSchema>>;

const LARGEST = Number.MAX_SAFE_INTEGER;

function schemaOf({ type, min = -LARGEST, max = LARGEST, choices }: Declaration): z.ZodType {
  const word = choices ? text.pipe(z.enum(choices)) : text;
  if (type === 'integer') return wholeNumber(min, max);
  if (type === 'number') return z.number().min(min).max(max);
  if (type === 'boolean') return z.boolean();
  return type === 'list' ? z.array(word) : word;
}

/** Before it had a meaning, a mod could keep anything under `settings`, for `@reference`. */
function declaresSettings(block: unknown): block is ConfigObject {
  const isDeclaration = (entry: unknown): boolean =>
    ['type', 'default', 'required', 'description'].some((key) => member(entry, key) !== undefined);
  return isConfigObject(block) && Object.values(block).some(isDeclaration);
}

/** A declaration with a mistake is left out, so that the others still count. */
function readDeclarations(block: ConfigObject, diagnostics: Diagnostic[]): Map<string, Declaration> {
  const cost = 'this setting is left out';
  const read = salvage(z.record(z.string(), declarationSchema), block, [['*', leaveOut(cost)]], {
    path: ['settings'],
  });
  diagnostics.push(...read.diagnostics);
  const declarations = new Map<string, Declaration>();
  for (const [key, declaration] of Object.entries(read.value ?? {})) {
    const place = { path: ['settings', key, 'default'], at: locate(declaration, 'default') };
    const initial = validate(schemaOf(declaration).optional(), declaration.default, place);
    diagnostics.push(...initial.diagnostics.map((each) => survived(each, 'it has no default')));
    declarations.set(key, { ...declaration, default: initial.value });
  }
  return declarations;
}

/** Undefined if the manifest declares none. What is wrong goes into `diagnostics`, and costs only this mod. */
export function readModSettings(
  name: string,
  manifest: ConfigObject,
  config: BoardConfig,
  diagnostics: Diagnostic[],
): ModSettings | undefined {
  const block = manifest.settings;
  if (!declaresSettings(block)) return undefined;
  const mistakes: Diagnostic[] = [];
  const declarations = readDeclarations(block, mistakes);
  // The modder's mistakes must not hold up the sysop's reload.
  diagnostics.push(...mistakes.map((each) => warningAt(each, each.message)));
  // The sysop's value for a setting whose declaration is at fault is no mistake of theirs.
  const shape = Object.keys(block).map((key) => {
    const declaration = declarations.get(key);
    return [key, (declaration ? schemaOf(declaration) : z.unknown()).optional()];
  });
  const given = member(config.mods, name) ?? {};
  const at = isConfigObject(config.mods) ? locateWritten(config.mods, name) : undefined;
  const rules = [['*', ignoreValue]] as const;
  const read = salvage(z.object(Object.fromEntries(shape)), given, rules, {
    path: ['mods', name],
    ...(at && { at }),
  });
  diagnostics.push(...read.diagnostics.map((each) => survived(each, 'this value is ignored')));

  const values: Record<string, unknown> = {};
  const missing: string[] = [];
  for (const [key, { default: initial, required, description }] of declarations) {
    values[key] = member(read.value, key) ?? initial;
    if (!required || values[key] !== undefined) continue;
    missing.push(key);
    // A wrong value has had its own message.
    if (member(given, key) !== undefined) continue;
    const about = description ? ` (${description.replace(/\.$/, '')})` : '';
    const message = `The mod "${name}" needs mods.${name}.${key}${about}. Add it to config.hjson.`;
    diagnostics.push(warningAt(at ?? locate(block, key), message));
  }
  return { values, missing };
}

/** Other names under `mods` may be the sysop's own, so only a very likely slip is worth a word. */
export function findMisspeltMods(
  config: BoardConfig,
  names: readonly string[],
  declaring: readonly string[],
): Diagnostic[] {
  const mods = isConfigObject(config.mods) ? config.mods : {};
  const unset = declaring.filter((name) => member(mods, name) === undefined);
  const blocks = Object.entries(config).flatMap(([key, block]) => {
    const isMeant = didYouMean(key, ['mods']) && unset.some((name) => member(block, name) !== undefined);
    const message = `"${key}" is not a key that Lightbar reads. Did you mean "mods"?`;
    return isMeant ? warningAt(locate(config, key), message) : [];
  });
  const entries = Object.keys(mods).flatMap((key) => {
    const meant = names.includes(key) ? undefined : (nearMiss(key, declaring) ?? didYouMean(key, unset));
    return meant ? warningAt(locate(mods, key), `There is no mod "${key}". Did you mean "${meant}"?`) : [];
  });
  return [...blocks, ...entries];
}
