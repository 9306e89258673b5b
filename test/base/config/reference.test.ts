import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { MAX_DEPTH, MAX_FILE_BYTES, MAX_FILES, MAX_VALUES } from '../../../core/base/config/limits.ts';
import { menuFileSchema } from '../../../core/engine/config/menu-schema.ts';
import { themeFileSchema } from '../../../core/engine/config/theme-schema.ts';
import { boardConfigSchema } from '../../../core/host/board/config-schema.ts';

const manual = readFileSync(new URL('../../../docs/reference/config.md', import.meta.url), 'utf8');

function rows(schema, defaults, path) {
  return Object.entries(schema.properties ?? {}).flatMap(([key, child]) => {
    const initial = defaults?.[key];
    const items = [initial].flat().filter((item) => item !== undefined && typeof item !== 'object');
    const shown = items.map((item) => `\`${item}\``).join(', ');
    const own = child.description ? [`| \`${path}${key}\` | ${shown} | ${child.description} |`] : [];
    return [...own, ...rows(child, initial, `${path}${key}.`)];
  });
}

test("the manual's table of keys is the schema's", () => {
  const table = manual.slice(manual.indexOf('## Keys')).match(/^\| `.*$/gm) ?? [];
  const schema = z.toJSONSchema(boardConfigSchema, { io: 'input' });
  expect(table.join('\n')).toBe(rows(schema, boardConfigSchema.parse({}), '').join('\n'));
});

test("the manual's limits are the code's", () => {
  const stated = manual.slice(manual.indexOf('## Limits'), manual.indexOf('## Keys'));
  const figures = [...stated.matchAll(/\| ([\d,]+)/g)].map(([, figure]) => Number(figure.replace(',', '')));
  expect(figures).toEqual([MAX_FILE_BYTES / 2 ** 20, MAX_FILES, MAX_DEPTH, MAX_VALUES]);
});

test('menus and themes can be given as JSON Schema', () => {
  const [menu, theme] = [menuFileSchema, themeFileSchema].map((each) =>
    z.toJSONSchema(each, { io: 'input' }),
  );
  expect(menu.properties.menus.additionalProperties.properties.config.properties.cls.type).toBe('boolean');
  expect(theme.required).toEqual(['info']);
});
