// Submit handlers that can never match, or that an earlier one always beats.
import { isDeepStrictEqual } from 'node:util';
import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import type { FormLayout, SubmitHandler } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { SYSTEM_METHODS } from '../../host/features/built-ins.ts';
import type { Finding } from './finding.ts';
import type { LiveForm } from './live-form.ts';
import { choicesOf, wantedValues } from './menu-actions.ts';
import { findMismatch } from './value-mismatch.ts';

export interface HandlerContext {
  /** Undefined where only a mod knows which art the form is for. */
  readonly form: LiveForm | undefined;
  /** A mod may fill lists, and may submit from any view. */
  readonly isOfMod: boolean;
}

const NEVER = 'This handler can never match';

function unknownValue({ fields, values }: LiveForm, name: string): string {
  const view = fields.get(Number(name))?.view;
  if (view?.submitArgName !== undefined && values.has(view.submitArgName))
    return `view ${name} gives its value under its argName. Write "${view.submitArgName}".`;
  const fix =
    values.size > 0 ? `The form gives ${quoted(values.keys())}.` : 'Give an input view that argName.';
  return `no view gives a value named "${name}". ${suggestOr(name, values.keys(), fix)}`;
}

function checkMatch(handler: SubmitHandler, { form, isOfMod }: HandlerContext): Finding[] {
  const { value } = handler;
  if (value === undefined)
    return [warningAt(locate(handler), `${NEVER}: it has no "value". Write value: {} to match anything.`)];
  if (!form) return [];
  return wantedValues(handler).flatMap(([name, wanted]) => {
    const at = isConfigObject(value) ? locate(value, name) : locate(handler, 'value');
    const field = form.values.get(name);
    if (!field)
      return form.lostValues.has(name) ? [] : warningAt(at, `${NEVER}: ${unknownValue(form, name)}`);
    const why = findMismatch(field, wanted, !isOfMod);
    return why ? warningAt(at, `${NEVER}: "${name}" is never ${JSON.stringify(wanted)}, as ${why}`) : [];
  });
}

/** Whether `earlier` matches whatever `later` does. */
function covers(earlier: SubmitHandler, later: SubmitHandler, form: LiveForm | undefined): boolean {
  const given = new Map(wantedValues(later));
  const isMet = ([name, value]: [string, unknown]): boolean =>
    value === null ? given.has(name) || form?.values.has(name) === true : given.get(name) === value;
  return earlier.value !== undefined && wantedValues(earlier).every(isMet);
}

function checkShadow(
  handler: SubmitHandler,
  earlier: readonly SubmitHandler[],
  form: LiveForm | undefined,
): Finding[] {
  const winner =
    handler.value === undefined ? undefined : earlier.find((each) => covers(each, handler, form));
  if (!winner) return [];
  const isRepeat = isDeepStrictEqual(winner.value, handler.value);
  // Two buttons may well share an action, and then it is all the same which handler runs.
  if (!isRepeat && isDeepStrictEqual([winner.action, winner.extraArgs], [handler.action, handler.extraArgs]))
    return [];
  const button = wantedValues(winner).find(
    ([name, value]) => value === null && form?.values.get(name)?.view.mciCode === 'BT',
  );
  const fix = button
    ? `There, null matches a button that is not pressed too: write ${button[0]}: "accept".`
    : isRepeat
      ? 'Change its value, or join their actions in one list of { acs, action }.'
      : 'Put this one before it.';
  const line = locate(winner, 'value')?.line;
  return [
    warningAt(
      locate(handler, 'value'),
      `This handler is shadowed by the one on line ${line}, which matches first. ${fix}`,
    ),
  ];
}

/** A system method that reads a value which the form does not give. */
export function checkReads(holder: object, form: LiveForm | undefined): Finding[] {
  return choicesOf(holder, 'action').flatMap(({ spec, at }) => {
    const { type, name } = parseAssetSpec(spec);
    const reads = (type === 'systemMethod' && SYSTEM_METHODS.get(name)?.reads) || [];
    const missing = reads.filter(
      (argName) => form && !form.values.has(argName) && !form.lostValues.has(argName),
    );
    if (missing.length === 0) return [];
    return errorAt(
      at,
      `${spec} reads ${quoted(missing)}, which no view gives. Give an input view that argName.`,
    );
  });
}

function checkList(handlers: readonly SubmitHandler[], context: HandlerContext): Finding[] {
  return handlers.flatMap((handler, index) => [
    ...checkMatch(handler, context),
    ...checkShadow(handler, handlers.slice(0, index), context.form),
    ...checkReads(handler, context.form),
  ]);
}

function whyUnused(key: string, { form, isOfMod }: HandlerContext): string | undefined {
  if (!/^(\*|\d+)$/.test(key)) return `"${key}" is neither a view's id nor *. Write *.`;
  if (!form || isOfMod || form.lostValues.size > 0) return undefined;
  const ids = [...form.submitters];
  if (ids.length === 0) return 'no view submits this form. Give an input view of the art submit: true.';
  if (key === '*' || ids.includes(Number(key))) return undefined;
  return `view ${key} does not submit the form; view ${ids.join(' or ')} does. Write *, or give it submit: true.`;
}

/** `submit` is a prompt's one list, or a form's lists by view id. */
export function checkHandlers(
  submit: FormLayout['submit'] | readonly SubmitHandler[],
  context: HandlerContext,
): Finding[] {
  const lists: [string, readonly SubmitHandler[]][] = Array.isArray(submit)
    ? [['*', submit]]
    : Object.entries(submit ?? {});
  return lists.flatMap(([key, handlers]) => {
    const why = handlers.length > 0 && whyUnused(key, context);
    return why
      ? warningAt(locate(submit ?? {}, key), `These handlers can never match: ${why}`)
      : checkList(handlers, context);
  });
}
