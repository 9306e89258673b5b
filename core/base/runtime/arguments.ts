import type { z } from 'zod';

/** Mods in JavaScript are not type-checked. The error names the call and the field, and never shows the value. */
export function checkArgument<Schema extends z.ZodType>(
  call: string,
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const faults = error.issues.map(({ path, message }) =>
    [path.join('.'), message.replace(/^Invalid input: /, '')].filter(Boolean).join(': '),
  );
  throw new TypeError(`${call}: ${faults.join('; ')}`);
}
