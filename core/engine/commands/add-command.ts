import type { Command } from 'commander';
import { boardOption } from './options.ts';

/** Its help ends with `examples`, each written from the command's own name on. */
export function addCommand(
  parent: Command,
  usage: string,
  description: string,
  ...examples: readonly string[]
): Command {
  const start = parent.parent ? `lightbar ${parent.name()}` : 'lightbar';
  return withExamples(parent.command(usage).description(description), start, examples);
}

/** One that takes `--board`. */
export function addBoardCommand(...declaration: Parameters<typeof addCommand>): Command {
  return addCommand(...declaration).addOption(boardOption());
}

/** One that takes `--board` and `--json`. */
export function addReportCommand(...declaration: Parameters<typeof addCommand>): Command {
  return addBoardCommand(...declaration).option('--json', 'print the result as JSON');
}

export function withExamples(command: Command, start: string, examples: readonly string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample:\n${examples.map((each) => `  ${start} ${each}`).join('\n')}`,
  );
}
