// The one bridge between the engine's promises and the callback style of ENiGMA½ mods.
import { toError } from './errors.ts';

export type Callback<T = void> = (error?: Error | null, result?: T) => void;

/** A function written by a modder, in either style. */
export type ForeignFunction = (...args: never[]) => unknown;

/** True when `fn` declares a parameter after its `argumentCount` ordinary ones. */
export function takesCallback(fn: ForeignFunction, argumentCount: number): boolean {
  return fn.length > argumentCount;
}

/**
 * Calls `fn` in the style that it declares: with a callback if it names one, else as a plain or async
 * function. A throw or rejection counts in either style, and a second call of the callback is ignored.
 */
export function callEitherStyle<T = unknown>(
  fn: ForeignFunction,
  self: unknown,
  args: readonly unknown[],
): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    if (!takesCallback(fn, args.length)) return resolve(Reflect.apply(fn, self, args));
    const callback: Callback<T> = (error, result) => (error ? reject(toError(error)) : resolve(result as T));
    const returned: unknown = Reflect.apply(fn, self, [...args, callback]);
    if (returned instanceof Promise) returned.catch(reject);
  });
}
