import { didYouMean } from '../../base/config/suggest.ts';

const KEYS: Readonly<Record<string, string>> = {
  ...{ enter: '\r', tab: '\t', 'shift+tab': '\x1b[Z', esc: '\x1b', space: ' ', backspace: '\b' },
  ...{ up: '\x1b[A', down: '\x1b[B', right: '\x1b[C', left: '\x1b[D', home: '\x1b[H', end: '\x1b[F' },
  ...{ insert: '\x1b[2~', delete: '\x1b[3~', pgup: '\x1b[5~', pgdn: '\x1b[6~' },
};

function sequenceOf(name: string): string {
  const sequence = /^ctrl\+[a-z]$/.test(name) ? String.fromCharCode(name.charCodeAt(5) - 96) : KEYS[name];
  if (typeof sequence === 'string') return sequence;
  throw new Error(
    `There is no key {${name}}. Did you mean {${didYouMean(name, Object.keys(KEYS)) ?? 'enter'}}?`,
  );
}

/** What a terminal sends for `Ada{tab}{left*3}{ctrl+s}`, a key at a time. */
export function parseKeyScript(script: string): string[] {
  return [...script.matchAll(/\{([a-z+]+)(?:\*(\d+))?\}|./gsu)].flatMap(([char, name, times = 1]) =>
    name === undefined ? char : new Array<string>(Number(times)).fill(sequenceOf(name)),
  );
}
