// The rows that the tables of docs/reference/views.md and docs/reference/mci.md must have, from the code's own definitions.

import { format, NUMBER_TRANSFORMS } from '../../../core/base/text/format.ts';
import { plainText } from '../../../core/base/text/styled.ts';
import { TEXT_STYLES } from '../../../core/base/text/text-style.ts';
import { PREDEFINED_CODES } from '../../../core/host/features/built-ins.ts';
import { EDIT_KEYS, PREVIEW_KEYS } from '../../../core/screen/views/multi-line/editor-keys.ts';
import { VIEW_KINDS } from '../../../core/screen/views/view-kinds.ts';
import { PANEL_PROPERTIES, VIEW_PROPERTIES } from '../../../core/screen/views/view-properties.ts';

const code = (name) => `\`${name}\``;
const row = (...cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const described = (schema) =>
  Object.entries(schema.shape).flatMap(([name, { description }]) =>
    description ? [[name, description]] : [],
  );
const keyRows = (bindings) => bindings.map(({ keys, about }) => row(keys.map(code).join(', '), about));

function propertyRows() {
  const owners = new Map();
  for (const view of Object.keys(VIEW_KINDS)) {
    for (const property of described(VIEW_PROPERTIES[view])) {
      const key = property.join('\n');
      owners.set(key, [...(owners.get(key) ?? []), view]);
    }
  }
  return [...owners.keys()].sort().map((key) => {
    const [name, description] = key.split('\n');
    return row(code(name), owners.get(key).join(' '), description);
  });
}

/** By page, and by the first cells of each table's heading. */
export const REFERENCE_TABLES = {
  'views.md': {
    'Code | View': Object.entries(VIEW_KINDS).map(([view, { name, args }]) =>
      row(code(view), name, args.join(', ')),
    ),
    'Property | Views': propertyRows(),
    'Panel property': described(PANEL_PROPERTIES).map(([name, about]) => row(code(name), about)),
    'Key in edit mode': keyRows(EDIT_KEYS),
    'Key in preview mode': keyRows(PREVIEW_KEYS),
  },
  'mci.md': {
    'Code | Value': [...PREDEFINED_CODES].map(([name, { about }]) => row(code(name), about)),
    'Style | Letter': TEXT_STYLES.map(({ name, letter, transform, apply }) =>
      row(
        code(name),
        code(letter),
        code(transform),
        name === 'mixed' ? 'each letter at random' : apply('Night owls dial in'),
      ),
    ),
    'Transform | 1536': [...NUMBER_TRANSFORMS.keys()].map((name) =>
      row(code(name), plainText(format(`{n!${name}}`, { n: 1536 }))),
    ),
  },
};
