import { expect, onTestFinished, test, vi } from 'vitest';
import { createProgram } from '../../core/tools/cli/program.ts';
import { parse, walk, wordsIn } from './command-line.ts';

const wordsOf = (command) => (command.parent ? [...wordsOf(command.parent), command.name()] : []);

function examplesIn(help) {
  return [...(help.split('\nExample:\n')[1] ?? '').matchAll(/^ {2}(?:.*\| )??lightbar (.*)$/gm)].map(
    ([, line]) => wordsIn(line),
  );
}

test.each(walk(createProgram()).map((command) => [['lightbar', ...wordsOf(command)].join(' '), command]))(
  '%s has plain help with an example that parses, and mends typos',
  (_, command) => {
    vi.stubEnv('NO_COLOR', '1');
    vi.stubEnv('FORCE_COLOR', '1');
    onTestFinished(() => vi.unstubAllEnvs());
    const words = wordsOf(command);
    const help = parse([...words, '--help']);
    expect(help.code).toBe(0);
    expect(help.out).not.toContain('\x1b');
    expect(command.description()).not.toBe('');

    const examples = examplesIn(help.out).filter((line) => words.every((word, at) => line[at] === word));
    expect(examples, 'examples').not.toEqual([]);
    for (const line of examples) expect(parse(line), line.join(' ')).toMatchObject({ code: 0, err: '' });

    const suggests = (line, meant) => {
      const { code, err } = parse(line);
      expect(code).toBe(1);
      expect(err).toMatch(new RegExp(`Did you mean .*${meant}\\b`));
    };
    for (const child of command.commands) suggests([...words, `${child.name()}x`], child.name());
    for (const { long } of command.options.filter(({ hidden }) => !hidden))
      suggests([...(command.commands.length > 0 ? words : examples[0]), `${long}x`], long);
  },
);
