import type { z } from 'zod';
import { ConfigError, type Diagnostic, type Loaded } from './diagnostic.ts';
import { type DocumentOptions, loadDocument } from './document.ts';
import { danglingReferences, ignoreValue, type Rules, salvage } from './salvage.ts';
import type { DeepReadonly } from './tree.ts';

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

/**
 * Loads and validates one document. It throws nothing, so that a loader can report the faults of
 * several together. There is a value only if `rules` remedy every fault, or the rest are `salvaged`.
 */
export function loadValidated<Schema extends z.ZodType>(
  schema: Schema,
  path: string,
  options: DocumentOptions,
  rules: Rules = [],
): Loaded<DeepReadonly<z.output<Schema>> | undefined> {
  let document: Loaded<unknown>;
  try {
    document = loadDocument(path, options);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { value: undefined, files: error.files, diagnostics: error.diagnostics };
  }
  const { files } = document;
  const known = danglingReferences(document.value, document.diagnostics.filter(isError));
  const { value, diagnostics } = salvage(schema, document.value, rules, { known });
  const found = [...document.diagnostics.filter((each) => !isError(each)), ...diagnostics];
  if (value !== undefined || !options.salvaged) return { value, files, diagnostics: found };
  options.salvaged.push(...found);
  return { value: salvage(schema, document.value, [['*', ignoreValue]]).value, files, diagnostics: [] };
}
