// Gopher menus: RFC 1436, section 3.
import { printable } from '../../base/text/width.ts';

/** Where links lead, unless they say. */
export interface Home {
  readonly host: string;
  readonly port: number;
}

export interface Item {
  /** `0` is text, `1` a menu, `3` an error, and `i` a line that leads nowhere. */
  readonly type: string;
  readonly label: string;
  readonly selector?: string | undefined;
  readonly host?: string | undefined;
  readonly port?: string | undefined;
}

export const note = (label: string): Item => ({ type: 'i', label });

export const NOT_FOUND: Item = { type: '3', label: 'Not found' };

/** A tab or a line end in a subject would forge a link. */
export const oneLine = (text: string): string => printable(text.replace(/[\t\r\n]/g, ' '));

/** The `gopher` client asks for its first menu in the Gopher+ form, and takes no other. Its links stay plain. */
export function menuOf(items: readonly Item[], home: Home, isPlus = false): string {
  const lines = items.map(({ type, label, selector = '', host, port }) =>
    [type + label, selector, host || home.host, port || String(home.port)].map(oneLine).join('\t'),
  );
  const body = isPlus ? ['+-1', ...lines.map((line) => `+INFO: ${line}`)] : lines;
  return [...body, '.', ''].join('\r\n');
}

/** Clients drop a line that lacks fields, and ENiGMA½'s own gophermap has many, so each is made whole. */
export function parseGophermap(text: string, { host, port }: Home): Item[] {
  const lines = text
    .replace(/^\ufeff|\r?\n$/g, '')
    .replaceAll('{publicHostname}', () => host)
    .replaceAll('{publicPort}', String(port))
    .split(/\r?\n/);
  const end = lines.indexOf('.');
  return (end < 0 ? lines : lines.slice(0, end)).map((line) => {
    const [first = '', selector, host, port] = line.split('\t');
    if (selector === undefined || first === '') return note(first.replace(/^i/, ''));
    return { type: first.charAt(0), label: first.slice(1), selector, host, port };
  });
}
