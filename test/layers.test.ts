// The rules of docs/internals/architecture.md, held against every import in core. Type imports count too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';
import { FEATURES } from '../core/features/index.ts';

const CORE = resolve(import.meta.dirname, '../core');
const LAYERS = ['base', 'screen', 'scheduler', 'engine', 'features', 'host', 'tools'];

const files = readdirSync(CORE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const layerOf = (file) => file.split(sep)[0];
const folderOf = (file) =>
  layerOf(file) === 'scheduler' ? 'scheduler' : file.split(sep).slice(0, 2).join('/');
const featureOf = (file) => /^features[\\/]([^\\/]+)[\\/]/.exec(file)?.[1];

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
const breaking = (isWrong) => internal.filter(isWrong).map(({ file, target }) => `${file} imports ${target}`);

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

test('core holds the seven layers, and each folder of features is in the list of them', () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual(LAYERS.toSorted());
  expect([...new Set(files.flatMap((file) => featureOf(file) ?? []))].sort()).toEqual(
    FEATURES.map(({ name }) => name).sort(),
  );
});

test('no import points to a higher layer, so nothing below features names one', () => {
  expect(internal.length).toBeGreaterThan(1000);
  const height = (file) => LAYERS.indexOf(layerOf(file));
  expect(breaking(({ file, target }) => height(target) > height(file))).toEqual([]);
});

test('the scheduler, which is also a library, imports only base', () => {
  expect(
    breaking(({ file, target }) => layerOf(file) === 'scheduler' && layerOf(target) === 'screen'),
  ).toEqual([]);
});

test('each feature is listed after those that it needs', () => {
  const early = FEATURES.filter(
    ({ needs = [] }, index) => !needs.every((need) => FEATURES.slice(0, index).includes(need)),
  );
  expect(early.map(({ name }) => name)).toEqual([]);
});

test('a feature imports another only if it needs it, and only its index', () => {
  const mayImport = (name) => FEATURES.find((feature) => feature.name === name).needs ?? [];
  const isWrong = ({ file, target }) => {
    const [from, to] = [featureOf(file), featureOf(target)];
    if (!from || !to || from === to) return false;
    return target !== join('features', to, 'index.ts') || !mayImport(from).some(({ name }) => name === to);
  };
  expect(breaking(isWrong)).toEqual([]);
});

test("a feature reaches a session, a menu or the screen only through the engine's two entries", () => {
  const closed = /^(screen|engine\/(menus|toolkit|session))\//;
  // Interfaces and pure helpers, which lead to no call.
  const open = [
    'screen/terminal/encoding.ts',
    ...[
      'board-access',
      'caller',
      'interruption',
      'recent-log',
      'stand-ins',
      'system-events',
      'typed-line',
    ].map((name) => `engine/session/${name}.ts`),
  ];
  const isPrivate = (path) => closed.test(path) && !open.includes(path);
  expect(breaking(({ file, target }) => featureOf(file) && isPrivate(target.replaceAll(sep, '/')))).toEqual(
    [],
  );
});

test('neither entry hands out a session or a visit', () => {
  for (const entry of ['engine/api.ts', 'engine/for-features.ts'])
    expect(readFileSync(join(CORE, entry), 'utf8')).not.toMatch(
      /\b(Session|sessionOf|Services|Visit|visitOf|Line|MenuStack)\b|export \*/,
    );
});

test('folders import each other without cycles', () => {
  const edges = internal.map(({ file, target }) => [folderOf(file), folderOf(target)]);
  expect(findCycle(edges.filter(([from, to]) => from !== to))).toBeUndefined();
});

test('files load each other without cycles', () => {
  const loaded = internal.filter(({ typeOnly }) => !typeOnly);
  expect(findCycle(loaded.map(({ file, target }) => [file, target]))).toBeUndefined();
});

test('only storage uses the SQLite driver', () => {
  const users = imports.filter(({ name }) => name === 'sqlite3').map(({ file }) => folderOf(file));
  expect([...new Set(users)]).toEqual(['base/storage']);
});
