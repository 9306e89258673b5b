import fc from 'fast-check';
import Hjson from 'hjson';
import { expect, test } from 'vitest';
import { scanHjson } from '../../../core/base/config/hjson-scanner.ts';
import { parseHjson } from '../../../core/base/config/parse-hjson.ts';
import { locate } from '../../../core/base/config/source-location.ts';

function expectSameShape(outline, value) {
  expect([...outline.members.keys()].sort()).toEqual(Object.keys(value).sort());
  for (const [key, member] of outline.members) {
    expect(member.outline !== undefined).toBe(typeof value[key] === 'object' && value[key] !== null);
    if (member.outline) expectSameShape(member.outline, value[key]);
  }
}

function hjsonObject(text) {
  try {
    const value = Hjson.parse(text);
    return value?.constructor === Object ? value : undefined;
  } catch {
    return undefined;
  }
}

test('accepts just what hjson does, and sees the same keys and items', () => {
  const noise = fc.constantFrom(
    ...['{', '}', '[', ']', ',', ':', '\n', '\n  ', ' ', '\t', '"', "'", "'''", '\\', '\\n', '\\u0041'],
    ...['#', '//', '/*', '*/', '/', 'a', 'b: ', 'true', 'null', '0', '12', '-', '.', 'e', '1e999'],
  );
  const document = fc
    .tuple(fc.dictionary(fc.constantFrom('a', 'b', 'c d', '0'), fc.jsonValue({ maxDepth: 2 })), fc.boolean())
    .map(([value, bare]) =>
      Hjson.stringify(value, { condense: bare ? 0 : 40 }).slice(+bare, bare ? -1 : undefined),
    )
    .filter((text) => !text.includes('__proto__'));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), noise), { maxLength: 3 });
  const verdicts = { accepted: 0, rejected: 0 };

  const property = fc.property(document, edits, (clean, changes) => {
    const text = changes.reduce((so, [place, cut, token]) => {
      const at = place % (so.length + 1);
      return so.slice(0, at) + token + so.slice(at + cut);
    }, clean);
    const [scan, value] = [scanHjson(text), hjsonObject(text)];
    expect('outline' in scan).toBe(value !== undefined);
    verdicts[value ? 'accepted' : 'rejected']++;
    if (!value) return;
    expectSameShape(scan.outline, value);
    expect(parseHjson(text, 'f').value).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
  expect(Math.min(verdicts.accepted, verdicts.rejected)).toBeGreaterThan(500);
});

test('gives every key and item the line that holds it', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 4 }, fc.constantFrom('x', 'two\nlines', 1), tie('branch')),
    branch: fc.record({ isList: fc.boolean(), children: fc.array(tie('tree'), { maxLength: 4 }) }),
  }));
  const gaps = fc.array(fc.constantFrom('', '\n', '# c\n', '/* a\nb */ ', '// {\n\n'), { minLength: 1 });

  const property = fc.property(fc.array(tree), gaps, (children, fillers) => {
    let text = '';
    const expected = [];
    const write = (node, path) => {
      for (const [index, child] of node.children.entries()) {
        const key = node.isList ? index : `k${index}`;
        text += fillers[expected.length % fillers.length];
        expected.push([path, key, text.split('\n').length]);
        if (!node.isList) text += `${key}: `;
        if (child.children) {
          text += child.isList ? '[' : '{';
          write(child, [...path, key]);
          text += child.isList ? ']\n' : '}\n';
        } else text += child === 'two\nlines' ? `'''${child}'''\n` : `${child}\n`;
      }
    };
    write({ children }, []);
    const { value } = parseHjson(text, 'f');
    for (const [path, key, line] of expected) {
      const container = path.reduce((inner, step) => inner[step], value);
      expect(locate(container, key)).toEqual({ file: 'f', line });
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
