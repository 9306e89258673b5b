import { Board } from '../board/board.ts';
import { openLogFile } from '../board/log-file.ts';
import { watchBoard } from '../board/reloader.ts';
import { loadSetup } from '../board/setup.ts';
import type { PortOverrides } from '../board/switchboard.ts';
import { checkSetup } from '../check/check-setup.ts';
import { ConfigError, formatDiagnostic, tidyDiagnostics } from '../config/diagnostic.ts';
import type { LoginServer } from '../servers/login-server.ts';
import { printable } from '../text/width.ts';
import type { BoardOption } from './options.ts';

// Time for the last words to reach callers. A mod's timer must not keep the process alive for longer.
const LINGER_MS = 1000;

function howToCall({ name, address, port }: LoginServer, applicantName: string | undefined): string {
  const isEverywhere = address === '::' || address === '0.0.0.0';
  const host = isEverywhere ? 'localhost' : address;
  const command =
    name === 'SSH' ? `ssh -p ${port} ${applicantName ?? 'NAME'}@${host}` : `telnet ${host} ${port}`;
  return `  ${name.padEnd(8)}${command}${isEverywhere ? '   (open to other machines)' : ''}`;
}

async function announce(board: Board, logPath: string): Promise<void> {
  const { general, users } = board.setup.config;
  const { servers } = board.switchboard;
  const calls = servers.map((server) => howToCall(server, users.newUserNames[0]));
  console.log(
    `${general.boardName} is up.${servers.length > 0 ? ' Call it with:' : ' No login server is on.'}`,
  );
  if (calls.length > 0) console.log(`\n${calls.join('\n')}\n`);
  if (calls.length > 0 && (await board.users.count()) === 0) {
    console.log('There are no accounts yet. The first to apply from this machine becomes the sysop.');
  }
  console.log(`The log is ${logPath}. Ctrl-C stops the board.`);
}

function stopRequested(): Promise<string> {
  return new Promise((resolve) => {
    let isStopping = false;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => {
        // npm passes on a Ctrl-C that has already arrived from the terminal, so a second is not impatience.
        if (!isStopping) resolve(signal);
        isStopping = true;
      });
    }
  });
}

export async function start({ board: folder, ...ports }: BoardOption & PortOverrides): Promise<void> {
  const stopping = stopRequested();
  const { value: setup, files, diagnostics: loadFindings } = loadSetup(folder);
  const findings = checkSetup(setup);
  const diagnostics = tidyDiagnostics([...loadFindings, ...findings]);
  if (findings.some((finding) => finding.stopsStart)) throw new ConfigError(diagnostics);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic, process.cwd()));
  const { log, path } = openLogFile(setup.config, (message) => console.error(printable(message)));
  const board = await Board.open({ setup, log });

  // Mods run in this process, and a fault in one of their timers must not drop every caller.
  const survive = (thrown: unknown): void => board.mods.handleUncaught(thrown);
  process.on('uncaughtException', survive).on('unhandledRejection', survive);
  // The terminal that started the board may go away first.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  await board.start(ports);
  log.info(
    { servers: board.switchboard.servers.map(({ name, address, port }) => ({ name, address, port })) },
    'Started',
  );
  const watch = await watchBoard(board, { files, diagnostics });
  await announce(board, path);

  // With no server on and nothing due, nothing else would keep the process alive.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  log.info({ signal: await stopping }, 'Stopping');
  clearInterval(keepAlive);
  await watch.close();
  await board.stop();
  console.log('Stopped.');
  setTimeout(() => process.exit(), LINGER_MS).unref();
}
