// Runs a transfer program with the caller's line as its input and output.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { basename } from 'node:path';
import type { Duplex } from 'node:stream';
import type { ProgramRun } from '../../../base/programs/program-run.ts';
import type { Programs } from '../../../base/programs/programs.ts';
import { toError } from '../../../base/runtime/errors.ts';
import type { Offer } from './protocols.ts';
import { relay, type Tap } from './relay.ts';
import { CANCEL } from './zmodem-watch.ts';

export interface Run {
  readonly programs: Programs;
  readonly folder: string;
  /** By the name in braces. A list fills an argument that is nothing else, one argument for each item. */
  readonly fields: Readonly<Record<string, string | readonly string[]>>;
  readonly fromCaller?: Tap;
  readonly fromProgram?: Tap;
}

const KEPT_ERROR_OUTPUT = 300;
/** What a program has started may hold its output open, so that is not waited for longer than this. */
const LINGER_MS = 2000;

// Builds of lrzsz differ in which paths they refuse, and even a restricted one overwrites if the sender asks.
const LRZSZ_RECEIVER = /^l?r[zb]$/;
const LRZSZ_GUARDS = ['--restricted', '--junk-path', '--protect'];

export function argumentsOf({ path, args }: Offer, fields: Run['fields']): string[] {
  const fill = (arg: string): readonly string[] => {
    const whole = fields[arg.slice(1, -1)];
    if (/^\{\w+\}$/.test(arg) && Array.isArray(whole)) return whole;
    return [
      arg.replace(/\{(\w+)\}/g, (field, name) => (typeof fields[name] === 'string' ? fields[name] : field)),
    ];
  };
  // Telnet's framing is already taken off the line, so SEXYZ must not handle it a second time.
  const isSexyz = /^sexyz/i.test(basename(path));
  const own = args.flatMap((arg) => (isSexyz && arg === '-telnet' ? '-raw' : fill(arg)));
  return LRZSZ_RECEIVER.test(basename(path)) ? [...LRZSZ_GUARDS, ...own] : own;
}

/** Resolves, with what went wrong if anything did, once the program and all that it started are gone. */
export function runProgram(line: Duplex, offer: Offer, run: Run): Promise<Error | undefined> {
  return run.programs.run(`transfer "${offer.command}"`, (program) => runOnLine(line, offer, run, program));
}

async function runOnLine(
  line: Duplex,
  offer: Offer,
  run: Run,
  program: ProgramRun,
): Promise<Error | undefined> {
  const hungUp = new Error('The caller hung up');
  if (line.destroyed) return hungUp;
  const env = { PATH: process.env.PATH, LC_ALL: 'C' };
  const launch = { program: offer.path, args: argumentsOf(offer, run.fields), cwd: run.folder, env };
  const child = program.start(launch, 'pipe') as ChildProcessWithoutNullStreams;
  const stops: (() => void)[] = [];
  const fault = await new Promise<Error | undefined>((settle) => {
    let said = '';
    child.on('error', (error) =>
      settle(new Error(`${offer.command} did not start: ${toError(error).message}`)),
    );
    if (child.pid === undefined) return;
    child.stdin.on('error', () => {});
    child.stderr.on('data', (bytes: Buffer) => {
      said = (said + bytes.toString('latin1')).slice(-KEPT_ERROR_OUTPUT);
    });
    child.on('exit', (code, signal) => {
      const finish = (): void => {
        const reason = `${offer.command} ended with ${signal ?? `status ${code}`}`;
        settle(code === 0 ? undefined : new Error(`${reason}: ${said.replace(/[^!-~]+/g, ' ').trim()}`));
      };
      // Output that waits for a slow caller is still wanted.
      const timer = setInterval(() => child.stdout.isPaused() || finish(), LINGER_MS);
      stops.push(() => clearInterval(timer));
      child.on('close', finish);
    });
    const onClose = (): void => settle(hungUp);
    line.on('close', onClose);
    stops.push(
      () => line.off('close', onClose),
      relay(line, child.stdin, run.fromCaller, settle),
      relay(child.stdout, line, run.fromProgram, settle),
    );
  });
  for (const stop of stops) stop();
  child.removeAllListeners('exit');
  if (fault && line.writable) line.write(CANCEL);
  for (const stream of child.stdio ?? []) stream?.destroy();
  await program.end();
  return fault;
}
