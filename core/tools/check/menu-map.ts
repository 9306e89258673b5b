// The menu graph, as text for a terminal and as a Mermaid flowchart.
import { displayWidth, printable } from '../../base/text/width.ts';
import { type Destination, type MenuGraph, type MenuNode, type Route, reachFrom } from './menu-graph.ts';

const MAX_TRIGGER_COLUMN = 36;

/** From each entrance in turn, nearest first; then the menus that nothing reaches. */
function inOrder(graph: MenuGraph): { reached: MenuNode[]; others: MenuNode[] } {
  const reached = new Set(graph.entrances.flatMap(({ menu }) => [...reachFrom(graph, [menu])]));
  return { reached: [...reached], others: [...graph.nodes.values()].filter((node) => !reached.has(node)) };
}

function conditionOf({ choices }: Route): string {
  const said = choices.filter(({ chosen }) => chosen !== 'always');
  return said.map(({ chosen, acs }) => (chosen === 'if' ? `if ${acs}` : chosen)).join(', ');
}

/** A `next` that a key or a login follows is shown there, and not again by itself. */
function shownRoutes({ routes }: MenuNode): Route[] {
  const isFollowed = routes.some(({ choices }) => choices.length > 1);
  return routes.filter(({ trigger, basis }) => basis !== 'unused' && !(isFollowed && trigger === 'next'));
}

function nameOf({ nodes }: MenuGraph, { kind, name }: Destination): string {
  if (kind === 'menu') return nodes.has(name) ? name : `${name} (missing)`;
  return kind === 'back' ? '(back)' : kind === 'off' ? '(log off)' : name;
}

function notesOn({ entry, runner, isDefault }: MenuNode): string[] {
  const absence =
    runner.kind === 'lacking' ? ', which Lightbar lacks' : runner.kind === 'missing' ? ', missing' : '';
  return [
    ...(isDefault ? ['default'] : []),
    ...(runner.kind === 'standard'
      ? []
      : [`${runner.kind === 'mod' ? 'mod' : 'module'} ${runner.name}${absence}`]),
    ...(entry.config.acs === undefined ? [] : [`only if ${entry.config.acs}`]),
  ];
}

function table(rows: readonly (readonly [string, string])[]): string[] {
  const widths = rows.map(([left]) => displayWidth(left)).filter((width) => width <= MAX_TRIGGER_COLUMN);
  const column = Math.max(0, ...widths);
  const lines = rows.map(
    ([left, right]) => `  ${left}${' '.repeat(Math.max(0, column - displayWidth(left)))}  -> ${right}`,
  );
  // Layouts for different art often share their handlers.
  return [...new Set(lines)];
}

function describeMenu(graph: MenuGraph, node: MenuNode): string[] {
  const { name, entry } = node;
  const heading = [entry.desc ? `${name}: ${entry.desc}` : name, ...notesOn(node).map((note) => `[${note}]`)];
  const rows = shownRoutes(node).map((route): [string, string] => {
    const condition = conditionOf(route);
    return [route.trigger, `${nameOf(graph, route.to)}${condition && `  [${condition}]`}`];
  });
  return ['', heading.join('  '), ...table(rows)];
}

function entranceRows({ entrances, nodes }: MenuGraph): [label: string, to: Destination][] {
  return entrances
    .filter(({ menu, setting, isEnabled }) => nodes.has(menu) || (setting && isEnabled))
    .map(({ menu, label, isEnabled }) => [
      isEnabled ? label : `${label} (off)`,
      { kind: 'menu', name: menu },
    ]);
}

export function mapAsText(graph: MenuGraph): string {
  const { reached, others } = inOrder(graph);
  const lines = [
    'Ways in',
    ...table(entranceRows(graph).map(([label, to]) => [label, nameOf(graph, to)])),
    ...reached.flatMap((node) => describeMenu(graph, node)),
    ...(others.length > 0 ? ['', 'Nothing reaches the menus below.'] : []),
    ...others.flatMap((node) => describeMenu(graph, node)),
  ];
  return lines.map(printable).join('\n');
}

// Whatever Mermaid, Markdown or HTML could take for its own. Mermaid sees "direction LR" even inside quotes.
const SPECIAL = /[^\p{L}\p{N} ,.!?()/+'_-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) /gu;

function label(...lines: readonly string[]): string {
  const escaped = lines.map((line) => printable(line).replace(SPECIAL, (char) => `#${char.codePointAt(0)};`));
  return `"${escaped.join('<br>').trim() || '#32;'}"`;
}

/** Nodes get made-up ids, since a menu may be named `end` or hold any character. */
export function mapAsMermaid(graph: MenuGraph): string {
  const { reached, others } = inOrder(graph);
  const nodes = [...reached, ...others];
  const ids = new Map(nodes.map(({ name }, index) => [`menu ${name}`, `m${index}`]));
  const lines = new Set(nodes.map((node, index) => `m${index}[${label(node.name, ...notesOn(node))}]`));
  const idOf = (key: string, text: string): string => {
    if (!ids.has(key)) {
      lines.add(`m${ids.size}([${label(text)}])`);
      ids.set(key, `m${ids.size}`);
    }
    return ids.get(key) as string;
  };
  // Where "back" leads depends on the way that the caller came, so each menu has its own.
  const targetOf = (to: Destination, from: string): string =>
    idOf(`${to.kind} ${to.kind === 'back' ? from : to.name}`, nameOf(graph, to));

  for (const [text, to] of entranceRows(graph))
    lines.add(`${idOf(`entrance ${text}`, text)} --> ${targetOf(to, '')}`);
  for (const [index, node] of nodes.entries()) {
    for (const route of shownRoutes(node).filter(({ to }) => to.kind !== 'code' && to.kind !== 'stay')) {
      const text = label([route.trigger, conditionOf(route)].filter(Boolean).join(', '));
      lines.add(
        `m${index} ${route.basis === 'guess' ? '-.->' : '-->'}|${text}| ${targetOf(route.to, node.name)}`,
      );
    }
  }
  return ['flowchart LR', ...lines].join('\n  ');
}
