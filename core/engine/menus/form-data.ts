import type { Key } from '../../screen/terminal/key-decoder.ts';
import type { SubmitHandler } from '../config/menu-schema.ts';

export interface FormData {
  /** The form's number. */
  readonly id: number;
  /** The view that was in focus. */
  readonly submitId: number | undefined;
  /** Each input view's value, under its `argName`, or its id if it has none. */
  readonly value: Record<string, unknown>;
  readonly key?: Key | undefined;
  /** For an action key, its character. */
  readonly ch?: string | undefined;
}

function matches({ value: wanted }: SubmitHandler, values: FormData['value']): boolean {
  if (wanted === undefined) return false;
  if (wanted === null) return true;
  if (typeof wanted !== 'object') return Object.hasOwn(values, String(wanted));
  return Object.entries(wanted).every(
    ([name, value]) => Object.hasOwn(values, name) && (value === null || value === values[name]),
  );
}

/** The first handler that the form's values match. `submit` is a list, or lists by view id and `*`. */
export function findHandler(submit: unknown, { submitId, value }: FormData): SubmitHandler | undefined {
  const byView = submit as Readonly<Record<string, unknown>> | undefined;
  const handlers = Array.isArray(submit) ? submit : (byView?.[String(submitId)] ?? byView?.['*']);
  return Array.isArray(handlers) ? handlers.find((handler) => matches(handler, value)) : undefined;
}
