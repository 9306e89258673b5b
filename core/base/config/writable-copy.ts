import { isConfigObject } from './tree.ts';

/** A deep copy of plain objects and arrays, without their freeze. Anything else, such as a date, is shared. */
export function writableCopy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(writableCopy) as T;
  if (!isConfigObject(value)) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) copy[key] = writableCopy(copy[key]);
  return copy as T;
}
