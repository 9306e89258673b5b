// JSON Schema (draft 7, which editors know best) of the files as they are written, from the loaders' definitions.

import * as z from 'zod';
import { mciSchema, menuFileSchema } from '../../engine/config/menu-schema.ts';
import { themeFileSchema } from '../../engine/config/theme-schema.ts';
import { describedBy } from '../../engine/feature/checked-by-load.ts';
import { composeConfigSchema } from '../../host/board/config-schema.ts';
import { PREDEFINED_CODES } from '../../host/features/built-ins.ts';
import { eventSchedulerSchema } from '../../scheduler/settings/schema.ts';
import { LABEL_PROPERTIES, VIEW_PROPERTIES } from '../../screen/views/view-properties.ts';

export type FileKind = 'config' | 'menu' | 'theme';

type Json = z.core.JSONSchema.BaseSchema;

const FILES: Readonly<Record<FileKind, z.ZodType>> = {
  config: composeConfigSchema(describedBy).extend({ eventScheduler: eventSchedulerSchema.optional() }),
  menu: menuFileSchema,
  theme: themeFileSchema,
};

const DIRECTIVES = {
  directive: { type: 'string', pattern: '^@(reference|environment|file):' },
  viewDirective: { type: 'string', pattern: '^@(reference|environment|file|config|sysStat|method):' },
} as const;

/** Other ways to write a value that the loaders take, each with a sample that shows whether this one does. */
const SPELLINGS: readonly [sample: unknown, schema: Json][] = [
  [1.5, { type: 'number' }],
  [true, { type: 'boolean' }],
  ['any text', { type: 'string' }],
  ['1', { type: 'string', pattern: '^-?[0-9]+$' }],
];

const pointerTo = (name: string): Json => ({ $ref: `#/definitions/${name}` });

/** Makes `json` take these too. */
function widen(json: Json, choices: readonly Json[]): void {
  const { description, default: initial, ...rest } = json;
  for (const key of Object.keys(rest)) delete json[key];
  json.anyOf = [rest, ...choices];
}

function addSpellings(schema: z.ZodPipe, json: Json): void {
  const isAdded = (sample: unknown): boolean =>
    schema.safeParse(sample).success && !z.safeParse(schema.out, sample).success;
  const names = (json.enum ?? json.anyOf?.flatMap((each) => each.enum ?? []) ?? []).map(String);
  const respelt = names.flatMap((name) => [name.toUpperCase(), Number(name)]).filter(isAdded);
  const others =
    names.length > 0 ? [] : SPELLINGS.filter(([sample]) => isAdded(sample)).map(([, other]) => other);
  if (respelt.length > 0) others.push({ enum: respelt });
  if (others.length > 0) widen(json, others);
}

// Two letters that happen to be a predefined code may be a slip in the name of any view, so other keys pass.
const VIEWS: Readonly<Record<string, z.ZodType>> = {
  ...VIEW_PROPERTIES,
  Predefined: LABEL_PROPERTIES.loose(),
};

function viewsByName(): Record<string, Json> {
  const predefined = [...PREDEFINED_CODES.keys()].filter((code) => !(code in VIEW_PROPERTIES)).join('|');
  const patternOf = (kind: string): string => `^(${kind in VIEW_PROPERTIES ? kind : predefined})[0-9]+$`;
  return Object.fromEntries(Object.keys(VIEWS).map((kind) => [patternOf(kind), pointerTo(`view${kind}`)]));
}

/** Lets a directive stand for each value inside `json`, unless any text may stand there anyway. */
function allowDirectives(json: Json, directive: Json): void {
  for (const choice of json.anyOf ?? []) allowDirectives(choice, directive);
  const inside = [
    ...Object.values({ ...json.properties, ...json.patternProperties }),
    json.additionalProperties,
    json.items,
  ];
  for (const value of inside.flat()) {
    if (typeof value !== 'object') continue;
    allowDirectives(value, directive);
    const takesText = [value, ...(value.anyOf ?? [])].some(
      (each) => each.type === 'string' && !each.pattern && !each.enum,
    );
    if (!takesText && (value.type ?? value.anyOf ?? value.$ref)) widen(value, [directive]);
  }
}

function convert(root: z.ZodType, directive: keyof typeof DIRECTIVES): Json {
  const converted = z.toJSONSchema(root, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }): void {
      if (zodSchema instanceof z.ZodPipe && zodSchema.in instanceof z.ZodTransform)
        addSpellings(zodSchema, jsonSchema);
      if (zodSchema === mciSchema.unwrap()) jsonSchema.patternProperties = viewsByName();
      // An unknown key is refused where the loaders would warn of it. Only `check` can judge a stray `acs`.
      if (zodSchema instanceof z.ZodObject && !zodSchema.def.catchall)
        Object.assign(jsonSchema, { patternProperties: { '^acs$': true }, additionalProperties: false });
    },
  });
  // A copy in which no part is shared, so that each is changed once.
  const { $schema: _draft, ...json }: Json = JSON.parse(JSON.stringify(converted));
  allowDirectives(json, pointerTo(directive));
  return json;
}

export function jsonSchemaOf(kind: FileKind): Json {
  const views = Object.entries(kind === 'config' ? {} : VIEWS);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: `A Lightbar ${kind} file`,
    ...convert(FILES[kind], 'directive'),
    definitions: {
      ...DIRECTIVES,
      ...Object.fromEntries(views.map(([code, schema]) => [`view${code}`, convert(schema, 'viewDirective')])),
    },
  };
}
