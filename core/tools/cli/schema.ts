import { type FileKind, jsonSchemaOf } from '../check/json-schema.ts';

export function schema(kind: FileKind): void {
  console.log(JSON.stringify(jsonSchemaOf(kind), undefined, 2));
}
