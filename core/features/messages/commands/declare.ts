import { type Command, InvalidArgumentError } from 'commander';
import { addBoardCommand, addCommand } from '../../../engine/commands/add-command.ts';
import type { Reach } from '../../../engine/commands/board-link.ts';

function count(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

export function addMessageCommands(program: Command, reach: Reach): void {
  const messages = addCommand(program, 'messages', 'list and post messages', 'messages list general');

  addBoardCommand(messages, 'list <area>', "list an area's messages, oldest first", 'list general --last 20')
    .option('--json', 'print them as JSON, with their bodies')
    .option('--last <n>', 'only the newest so many', count)
    .option('--user <name>', "whose private_mail to list; by default the sysop's")
    .action(async (area, options) => (await import('./list.ts')).listMessages(reach(options), area, options));

  addBoardCommand(
    messages,
    'post <area>',
    'post a message, read from standard input unless it is given',
    'post general --subject "Open house" --file news.ans',
  )
    .requiredOption('--subject <text>', 'its subject')
    .option('--body <text>', 'its text')
    .option('--file <path>', 'a file that holds its text, in UTF-8 or CP437')
    .option('--from <name>', 'its author; by default the sysop')
    .option('--to <name>', 'All by default; in private_mail, a user or "Name @ 21:1/100"')
    .action(async (area, options) => (await import('./post.ts')).postMessage(reach(options), area, options));
}
