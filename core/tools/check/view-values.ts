// The properties of one view, against what that kind of view takes.
import * as z from 'zod';
import { hasErrors, warningAt } from '../../base/config/diagnostic.ts';
import { locate, shareLocations } from '../../base/config/source-location.ts';
import { didYouMean, suggestOr } from '../../base/config/suggest.ts';
import { type ConfigObject, isConfigObject, isContainer } from '../../base/config/tree.ts';
import { findFaults, validate } from '../../base/config/validate.ts';
import { findFormatProblem } from '../../base/text/format-problem.ts';
import type { ViewProperties } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { configValueAt } from '../../engine/menus/view-setup.ts';
import { SystemStat } from '../../engine/stats/system-stat.ts';
import { FORMAT_PROPERTIES, LABEL_PROPERTIES, VIEW_PROPERTIES } from '../../screen/views/view-properties.ts';
import type { Finding } from './finding.ts';
import { checkMethod, checkValidator } from './method-names.ts';
import type { ModTexts } from './mod-text.ts';
import type { Runner } from './runner.ts';

export interface ViewContext {
  readonly config: ConfigObject;
  readonly mods: ModTexts;
  readonly runner: Runner | undefined;
}

/** Without these a list is empty, a field cannot be filled in or a password shows. Views do without any other. */
const NEEDED: readonly string[] = ['items', 'maskPattern', 'password'];

const KNOWN_AT_RUN_TIME = /^@(sysStat|method):/;

/** The properties with `@config:` filled in, and without those that only a running board can give. */
export function settledProperties(properties: ViewProperties, config: ConfigObject): ViewProperties {
  const settled = Object.entries(properties).flatMap(([key, value]) => {
    if (typeof value !== 'string' || key === 'validate') return [[key, value]];
    const found = value.startsWith('@config:') ? configValueAt(config, parseAssetSpec(value).name) : value;
    return found === undefined || KNOWN_AT_RUN_TIME.test(value) ? [] : [[key, found]];
  });
  return shareLocations(Object.fromEntries(settled), properties);
}

function missingSetting(config: ConfigObject, path: string): string | undefined {
  if (configValueAt(config, path) !== undefined) return undefined;
  const keys = path.split('.');
  const prefixes = keys.map((_, index) => keys.slice(0, index).join('.'));
  const blocks = prefixes.map((prefix) => (prefix ? configValueAt(config, prefix) : config));
  const index = blocks.findLastIndex(isContainer);
  const fix = suggestOr(
    keys[index] ?? '',
    Object.keys(blocks[index] ?? {}),
    'Set it there, or correct the path.',
  );
  return `config.hjson has no "${path}", so this property is not set. ${fix}`;
}

function missingStat(name: string, mods: ModTexts): string | undefined {
  const known: readonly string[] = Object.values(SystemStat);
  if (known.includes(name) || mods.anyMentions(name)) return undefined;
  const meant = didYouMean(name, known);
  const fix = meant ? `Did you mean "${meant}"?` : 'Name one such as "sysop_username".';
  return `Neither Lightbar nor a mod keeps a statistic "${name}". ${fix}`;
}

function checkValue(holder: ConfigObject, key: string, context: ViewContext): Finding[] {
  const spec = holder[key];
  if (key === 'panels' && Array.isArray(spec))
    return spec.filter(isConfigObject).flatMap((panel) => checkValue(panel, 'text', context));
  if (typeof spec !== 'string') return [];
  const use = { ...context, spec, at: locate(holder, key) };
  const { type, name } = parseAssetSpec(spec);
  if (key === 'validate') return checkValidator(use);
  if (type === 'method') return checkMethod(use);
  const problem =
    (type === 'config' && missingSetting(context.config, name)) ||
    (type === 'sysStat' && missingStat(name, context.mods)) ||
    (FORMAT_PROPERTIES.includes(key) && findFormatProblem(spec));
  return problem ? [warningAt(use.at, problem)] : [];
}

/** The codes of the views on which a property does something. */
function viewsTaking(key: string): string[] {
  return Object.entries(VIEW_PROPERTIES)
    .filter(([, { shape }]) => Object.hasOwn(shape, key) && z.globalRegistry.get(shape[key])?.description)
    .map(([code]) => code);
}

/** `name` is the entry's, such as `ET2`. `code` is that of the view it binds to, if that is known. */
export function checkView(
  name: string,
  properties: ViewProperties,
  code: string | undefined,
  context: ViewContext,
): Finding[] {
  const findings = Object.keys(properties).flatMap((key) => checkValue(properties, key, context));
  if (code === undefined) return findings;
  const schema = VIEW_PROPERTIES[code] ?? LABEL_PROPERTIES;
  const settled: Record<string, unknown> = settledProperties(properties, context.config);
  for (const key of Object.keys(properties)) {
    const takers = Object.hasOwn(schema.shape, key) ? [] : viewsTaking(key);
    if (takers.length === 0) continue;
    delete settled[key];
    const message = `"${key}" has no effect on ${name}, a %${code} view. It is for ${takers.join(', ')}.`;
    findings.push(warningAt(locate(properties, key), `${message} Remove it, or change the code in the art.`));
  }
  const options = { path: [name] };
  const { diagnostics } = validate(schema, settled, options);
  if (!hasErrors(diagnostics)) return [...findings, ...diagnostics];
  const faults = findFaults(schema, settled, options).map(
    ({ path: [key], diagnostic }): Finding =>
      NEEDED.includes(String(key)) ? diagnostic : { ...diagnostic, severity: 'warning' },
  );
  return [...findings, ...faults, ...diagnostics.filter(({ severity }) => severity === 'warning')];
}
