import type { z } from 'zod';
import { ConfigError, hasErrors, type Loaded } from './diagnostic.ts';
import { type DocumentOptions, loadDocument } from './document.ts';
import { withoutFaults } from './salvage.ts';
import type { DeepReadonly } from './tree.ts';
import { validate } from './validate.ts';

/**
 * Loads and validates one document. It throws nothing, so that a loader can report the faults of
 * several together. There is a value only if there are no errors, or they are `salvaged`.
 */
export function loadValidated<Schema extends z.ZodType>(
  schema: Schema,
  path: string,
  options: DocumentOptions,
): Loaded<DeepReadonly<z.output<Schema>> | undefined> {
  let document: Loaded<unknown>;
  try {
    document = loadDocument(path, options);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { value: undefined, files: error.files, diagnostics: error.diagnostics };
  }
  const { value, diagnostics } = validate(schema, document.value);
  // A reference to nothing has had its error. That it is also of the wrong type is no news.
  const broken = new Set(
    document.diagnostics
      .filter(({ severity }) => severity === 'error')
      .map(({ file, line }) => `${file}:${line}`),
  );
  const fresh = diagnostics.filter(({ file, line }) => !broken.has(`${file}:${line}`));
  const found = [...document.diagnostics, ...fresh];
  if (!options.salvaged || !hasErrors(found))
    return { value: broken.size > 0 ? undefined : value, files: document.files, diagnostics: found };
  options.salvaged.push(...found);
  return {
    value: validate(schema, withoutFaults(schema, document.value)).value,
    files: document.files,
    diagnostics: [],
  };
}
