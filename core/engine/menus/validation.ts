import { type ForeignFunction, takesCallback } from '../../base/runtime/callbacks.ts';
import { toError } from '../../base/runtime/errors.ts';
import { fitWidth } from '../../base/text/width.ts';
import type { View } from '../../screen/views/view.ts';
import { parseAssetSpec } from './asset-spec.ts';
import { VALIDATORS } from './validators.ts';
import type { Visit } from './visit.ts';

/** What a module's `viewValidationListener` is told. */
export interface ValidationError extends Error {
  view: View;
  friendlyText: string;
}

export type Verdict =
  | { readonly isValid: true }
  | {
      readonly isValid: false;
      readonly focusId: number;
      /** Why, unless the module has been told and so shows that itself. */
      readonly message: string | undefined;
    };

const FAULT_COLOURS = '|15|20';
/** These come from a fault in the validator's code, and say nothing of the caller's value. */
const SLIPS = ['TypeError', 'ReferenceError'];

async function findFault(visit: Visit, spec: string, data: unknown): Promise<Error | undefined> {
  const { type, location, name } = parseAssetSpec(spec);
  if (type === 'systemMethod') {
    const validator = VALIDATORS.get(name);
    if (!validator) throw new Error(`There is no validator "${name}"`);
    const problem = await validator.problemWith(String(data ?? ''), visit.session.services);
    return problem === undefined ? undefined : new Error(problem);
  }
  const methods = visit.module?.menuMethods;
  const method =
    location === undefined ? methods?.[name] : await visit.stack.modules.loadMethod(location, name);
  if (type !== 'method' || typeof method !== 'function') throw new Error(`There is no validator "${spec}"`);
  const err = await visit.call(method, methods, [data]).then(() => undefined, toError);
  if (!err || !SLIPS.includes(err.name) || 'reason' in err) return err;
  visit.session.log.error(
    { err, menu: visit.name, mod: location ?? visit.mod?.name },
    `The validator "${spec}" failed: ${err.message}`,
  );
  return new Error('Sorry, this field cannot be checked right now.');
}

/**
 * In callback style the listener answers `(error, focusId)`, where a null error lets the value pass; older
 * mods answer `(focusId)`. In async style it returns the id, or nothing.
 */
async function askListener(
  visit: Visit,
  listener: ForeignFunction,
  fault: ValidationError | null,
): Promise<readonly unknown[]> {
  const methods = visit.module?.menuMethods;
  if (!takesCallback(listener, 1)) return [undefined, await visit.call(listener, methods, [fault])];
  const collect = (done: (error: null, answer: unknown[]) => void): unknown =>
    Reflect.apply(listener, methods, [fault, (...answer: unknown[]): void => done(null, answer)]);
  return visit.call<unknown[]>(collect, undefined, []);
}

/** Runs a view's `validate`, and lets the module show the outcome and choose where the focus goes. */
export async function validateView(visit: Visit, view: View, spec: string): Promise<Verdict> {
  const error = await findFault(visit, spec, view.getData());
  const reason = (error as { reason?: unknown } | undefined)?.reason;
  const fault = error ? Object.assign(error, { view, friendlyText: String(reason ?? error.message) }) : null;
  const listener = visit.module?.menuMethods.viewValidationListener;
  const [first, second] = listener && !visit.hasEnded ? await askListener(visit, listener, fault) : [];
  const isValid = first instanceof Error ? false : first === null || !fault;
  const focusId = [first, second].find((answer) => typeof answer === 'number') ?? view.id;
  return isValid ? { isValid } : { isValid, focusId, message: listener ? undefined : fault?.friendlyText };
}

/** Shows why a view's value was refused, on a row that the view is not on. Returns the way to take it away. */
export function showRefusal(visit: Visit, view: View, message: string): () => void {
  const { screen, lastRow } = visit.ui;
  const [top, bottom] = [view.position.row, view.position.row + Math.max(1, view.dimens.height) - 1];
  const row =
    [lastRow, top - 1, screen.height].find((each) => each > 0 && (each < top || each > bottom)) ?? lastRow;
  const [before, { clears }] = [screen.save(), visit.screen];
  screen.eraseRows(row, row);
  screen.paint(row, 1, fitWidth(` ${message} `, screen.width - 1), FAULT_COLOURS);
  return (): void => {
    if (visit.screen.clears === clears) before.restoreRows(row, row);
  };
}
