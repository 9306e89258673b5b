import * as z from 'zod';

const described = new WeakMap<z.ZodType, z.ZodType>();

/** For a block of `config` that the feature's `load` checks by itself. It loads as written, and `schema` describes it. */
export function checkedByLoad(schema: z.ZodType): z.ZodType {
  const asWritten = z.unknown().optional();
  described.set(asWritten, schema.optional());
  return asWritten;
}

/** The schema that an editor should hold a block to. */
export const describedBy = (block: z.ZodType): z.ZodType => described.get(block) ?? block;
