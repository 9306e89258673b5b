import { type Callback, callEitherStyle, type ForeignFunction } from '../../base/runtime/callbacks.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { memoize } from '../../base/runtime/memo.ts';
import type { Trigger } from '../event-state.ts';
import type { Run } from '../status.ts';

export type ResolveMethod = (path: string, name: string) => Promise<ForeignFunction>;

/** What a method knows of its run. */
export interface EventContext {
  readonly event: string;
  /** The time that this run stands for. Every retry has the same one, so it can key work that must happen once. */
  readonly dueAt: Date;
  /** Counted from 1 for each due time. */
  readonly attempt: number;
  readonly trigger: Trigger;
  /** The run before this one. For `reschedule`, the one that has just ended. */
  readonly last: Run | null;
  readonly log: Log;
  /** Aborted at the timeout, and when the scheduler stops. */
  readonly signal: AbortSignal;
  readonly params: Record<string, unknown>;
  /** Stored as JSON when the run ends, even if it fails. */
  state: Record<string, unknown>;
  /** Stores `state` now. */
  save(): Promise<void>;
}

const CALLBACK_NAME = /^_*(cb|done|next|finish(ed)?|\w*call_?back)$/i;
const CONTEXT_NAME = /^(\{|_*(ctx|\w*context|run|job|event)$)/i;

/** `(args, callback)` and `(args, context)` have the same length, so the names tell them apart. */
const styleOf = memoize(1000, (method: ForeignFunction): 'callback' | 'context' | 'unknown' => {
  const source = String(method).replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
  const [, list = ''] = /^[^(=]*\(([^)]*)/.exec(source) ?? [];
  const flat = list.replace(/\[[^\]]*\]/g, '[]').replace(/\{[^}]*\}/g, '{}');
  const names = flat.split(',').map((each) => each.replace(/=.*/s, '').trim());
  if (names.slice(1, 3).some((name) => CALLBACK_NAME.test(name))) return 'callback';
  return method.length < 2 || CONTEXT_NAME.test(names[1] ?? '') ? 'context' : 'unknown';
});

/** Makes `wrapper` show the parameters of `method`, so that it is called in the style that `method` declares. */
export function standInFor<T extends ForeignFunction>(method: ForeignFunction, wrapper: T): T {
  return Object.defineProperties(wrapper, {
    length: { value: method.length },
    toString: { value: (): string => String(method) },
  });
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/**
 * The second argument is both the callback and the context, and so are the third and `this`.
 * `makeContext` is given the function to build the context on.
 */
export function callMethod(
  method: ForeignFunction,
  args: readonly unknown[],
  makeContext: (base: Callback<unknown>) => EventContext,
): Promise<unknown> {
  const inCallbackStyle = (callback: Callback<unknown>): void => {
    const context = makeContext(callback);
    const style = styleOf(method);
    const returned: unknown = Reflect.apply(method, context, [args, context, context]);
    if (style === 'unknown' && !isThenable(returned)) return;
    Promise.resolve(returned).then(
      (value) => style === 'callback' || callback(null, value),
      (error: unknown) => callback(toError(error)),
    );
  };
  return callEitherStyle(inCallbackStyle, undefined, []);
}
