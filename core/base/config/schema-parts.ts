import * as z from 'zod';
import { isConfigObject } from './tree.ts';

/** Text. HJSON reads `name: 1984` as a number, which its author did not mean. */
export const text = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), z.string());

/** A whole number. Digits in quotes, or from an untyped `@environment`, are taken as one. */
export function wholeNumber(min: number, max: number = 2 ** 31 - 1): z.ZodType<number> {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value),
    z.int().min(min).max(max),
  );
}

/** A block whose keys are someone else's to check. */
export const anyBlock = z.record(z.string(), z.unknown());

/** Keys that other boards hold and Lightbar does not act on. They load with any value. */
export function tolerated<Key extends string>(...keys: Key[]): Record<Key, z.ZodOptional<z.ZodUnknown>> {
  const anything = z.unknown().optional();
  return Object.fromEntries(keys.map((key) => [key, anything])) as Record<Key, typeof anything>;
}

/**
 * `base`, plus any keys that match `pattern`, each holding a `block`. A key that fits neither is
 * only an unknown key, so it must not fail for not being a `block`.
 */
export function withBlocksNamed<T>(base: z.ZodObject, pattern: string, block: z.ZodType): z.ZodType<T> {
  const stray = [z.string(), z.number(), z.boolean(), z.null(), z.array(z.unknown())];
  const isBlockName = new RegExp(`^(${pattern})$`);
  const names = [...Object.keys(base.shape), pattern].join('|');
  const schema: z.ZodType = base
    .catchall(z.union([block, ...stray]))
    .superRefine((entry, context) => {
      for (const [key, input] of Object.entries(entry)) {
        if (isBlockName.test(key) && !isConfigObject(input)) {
          context.addIssue({ code: 'invalid_type', expected: 'object', path: [key], input });
        }
      }
    })
    .meta({ propertyNames: { pattern: `^(${names})$` } });
  return schema as z.ZodType<T>;
}
