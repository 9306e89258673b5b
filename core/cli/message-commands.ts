import { type Command, InvalidArgumentError } from 'commander';
import { boardOption, example } from './options.ts';

function count(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

export function addMessageCommands(program: Command): void {
  const messages = program
    .command('messages')
    .description('list and post messages')
    .addHelpText('after', example('messages list general'));

  messages
    .command('list <area>')
    .description("list an area's messages, oldest first")
    .addOption(boardOption())
    .option('--json', 'print them as JSON, with their bodies')
    .option('--last <n>', 'only the newest so many', count)
    .option('--user <name>', "whose private_mail to list; by default the sysop's")
    .addHelpText('after', example('messages list general --last 20'))
    .action(async (area, options) => (await import('./messages-list.ts')).listMessages(area, options));

  messages
    .command('post <area>')
    .description('post a message, read from standard input unless it is given')
    .addOption(boardOption())
    .requiredOption('--subject <text>', 'its subject')
    .option('--body <text>', 'its text')
    .option('--file <path>', 'a file that holds its text, in UTF-8 or CP437')
    .option('--from <name>', 'its author; by default the sysop')
    .option('--to <name>', 'All by default; in private_mail, a user or "Name @ 21:1/100"')
    .addHelpText('after', example('messages post general --subject "Open house" --file news.ans'))
    .action(async (area, options) => (await import('./messages-post.ts')).postMessage(area, options));

  const mail = program
    .command('mail')
    .description('move network mail, and see where it is')
    .addHelpText('after', example('mail status'));
  const mailCommand = (name: string, description: string, sample = name): Command =>
    mail
      .command(name)
      .description(description)
      .addOption(boardOption())
      .option('--json', 'print the result as JSON')
      .addHelpText('after', example(`mail ${sample}`));

  mailCommand('toss', 'import what lies in the inbound').action(async (options) =>
    (await import('./mail.ts')).toss(options),
  );
  mailCommand('scan', 'pack new messages into the outbound').action(async (options) =>
    (await import('./mail.ts')).scan(options),
  );
  mailCommand('poll [address]', 'scan, call one link or all of them, then toss', 'poll 21:1/100').action(
    async (address, options) => (await import('./mail.ts')).poll(address, options),
  );
  mailCommand('status', 'show what waits for each link, and what was rejected').action(async (options) =>
    (await import('./mail.ts')).status(options),
  );
}
