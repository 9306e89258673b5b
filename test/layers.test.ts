import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';

const CORE = resolve(import.meta.dirname, '../core');

// The table in docs/architecture.md is the rule: | layer | `folder`, `folder` | job |
const layers = new Map(
  [
    ...readFileSync(join(CORE, '../docs/architecture.md'), 'utf8').matchAll(/^\| (\d) \| ([^|]+) \|/gm),
  ].flatMap(([, layer, folders]) =>
    [...folders.matchAll(/`([\w-]+)`/g)].map(([, name]) => [name, Number(layer)]),
  ),
);

const files = readdirSync(CORE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const folderOf = (file) => (file.includes(sep) ? file.split(sep)[0] : undefined);

const imports = files.flatMap((file) => {
  const source = readFileSync(join(CORE, file), 'utf8');
  const found = /^(?:import|export)( type)?\b[^;'`]*?'([^']+)';|\b(?:import|require)\('([^']+)'\)/gm;
  return [...source.matchAll(found)].map(([, typeOnly, fixed, dynamic]) => {
    const name = fixed ?? dynamic;
    const target = name.startsWith('.') ? relative(CORE, resolve(CORE, dirname(file), name)) : undefined;
    return { file, name, target, typeOnly: Boolean(typeOnly) };
  });
});
const internal = imports.filter(({ target }) => target?.endsWith('.ts'));
const crossing = internal.filter(({ file, target }) => folderOf(file) && folderOf(file) !== folderOf(target));

function findCycle(edges) {
  const cleared = new Set();
  const walk = (node, path) => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const [, to] of edges.filter(([from]) => from === node)) {
      const cycle = walk(to, [...path, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
    return undefined;
  };
  return edges.map(([from]) => walk(from, [])).find(Boolean);
}

test('the documented layers name exactly the folders of core', () => {
  expect([...new Set(files.map(folderOf).filter(Boolean))].sort()).toEqual([...layers.keys()].sort());
});

test('no import points to a higher layer', () => {
  expect(crossing.length).toBeGreaterThan(0);
  const upward = crossing.filter(
    ({ file, target }) => !(layers.get(folderOf(target)) <= layers.get(folderOf(file))),
  );
  expect(upward.map(({ file, target }) => `${file} imports ${target}`)).toEqual([]);
});

test('folders import each other without cycles', () => {
  expect(findCycle(crossing.map(({ file, target }) => [folderOf(file), folderOf(target)]))).toBeUndefined();
});

test('files load each other without cycles', () => {
  const loaded = internal.filter(({ typeOnly }) => !typeOnly);
  expect(findCycle(loaded.map(({ file, target }) => [file, target]))).toBeUndefined();
});

test('only storage uses the SQLite driver', () => {
  const users = imports.filter(({ name }) => name === 'sqlite3').map(({ file }) => folderOf(file));
  expect([...new Set(users)]).toEqual(['storage']);
});
