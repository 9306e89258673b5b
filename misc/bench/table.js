// Prints the figures of one board, or of several side by side.

/** The figures that compare two engines, each with its title. */
const HEADLINES = new Map([
  ['a screen change: CPU', 'CPU for a screen change'],
  ['an arrow key: CPU', 'CPU for an arrow key'],
  ['a typed key: CPU', 'CPU for a typed key'],
  ['a connection: CPU', 'CPU for a connection'],
  ['memory, with callers', 'memory with callers on'],
  ['start until answering', 'time to start'],
  ['logins at once: the last is in after', 'ACCOUNTS logins at once, until the last is in'],
]);

export function headlinesOf(rows, { accounts }) {
  const measured = [...HEADLINES].filter(([name]) => rows.has(name));
  return new Map(measured.map(([name, title]) => [title.replace('ACCOUNTS', accounts), rows.get(name)]));
}

const figure = (value) => (value >= 100 || Number.isInteger(value) ? value.toFixed(0) : value.toPrecision(3));

/** `rows` has `{unit, values}` by title, with a value for each of `names`. */
export function printTable(names, rows) {
  const isPair = names.length === 2;
  const print = (title, cells, ratio) =>
    console.log(title.padEnd(42), ...cells.map((cell) => cell.padStart(13)), isPair ? ratio.padStart(7) : '');
  print('', names, 'ratio');
  for (const [title, { unit, values }] of rows) {
    const cells = values.map((value) => `${figure(value)} ${unit.padEnd(3)}`);
    print(title, cells, values[0] > 0 ? `${(values[1] / values[0]).toFixed(2)}x` : '');
  }
}
