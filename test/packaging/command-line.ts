import { createProgram } from '../../core/tools/cli/program.ts';

export const walk = (command) => [command, ...command.commands.flatMap(walk)];

/** The words of a shell command, up to any pipe, redirection or comment. */
export const wordsIn = (line) =>
  (line.replace(/\s[|<>#].*/, '').match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) =>
    word.replace(/^["']|["']$/g, ''),
  );

/** Parses a command line, and runs no action. */
export function parse(words) {
  const program = createProgram();
  const result = { out: '', err: '', code: 0 };
  for (const command of walk(program)) {
    command.exitOverride().configureOutput({
      writeOut: (text) => (result.out += text),
      writeErr: (text) => (result.err += text),
    });
    if (command.commands.length === 0) command.action(() => {});
  }
  try {
    program.parse(words, { from: 'user' });
  } catch (error) {
    result.code = error.exitCode;
  }
  return result;
}
