// One caller's run of one door, from writing its drop file to removing it.
import { rmSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import type { ProgramRun } from '../../base/programs/program-run.ts';
import type { TerminalProcess } from '../../base/programs/terminal-process.ts';
import { type Clock, endsWithin, systemClock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { Profile } from '../../engine/for-features.ts';
import { type Encoding, findEncoding } from '../../screen/terminal/encoding.ts';
import { argumentName, doorEnvironment, fillArguments, findPrograms, plainName } from './command.ts';
import { type DoorSocket, openDoorSocket } from './door-socket.ts';
import { type DoorCall, makeDropFile } from './drop-files.ts';
import { closing, relay } from './relay.ts';
import type { DoorSettings } from './settings.ts';
import { inputTranslator, outputTranslator, singleEnter } from './translation.ts';

/** The caller's bytes. It emits `resize`, and is destroyed when they are gone. */
export type CallerLine = Duplex & { readonly size: { readonly width: number; readonly height: number } };

export interface DoorRunOptions {
  readonly door: DoorSettings;
  readonly call: DoorCall;
  readonly profile: Profile;
  readonly paths: BoardConfig['paths'];
  readonly clock: Clock;
  readonly log: Log;
  /** One for `preCmd` and the door, so that what the first leaves running ends with the second. */
  readonly run: ProgramRun;
}

/** For `preCmd` to finish, and for a socket door to connect. */
const START_LIMIT_MS = 60_000;
/** A door's socket and its process end at about the same time, in either order. */
const ENDING_MS = 500;
const LOGGED_OUTPUT_BYTES = 1000;

export class DoorRun {
  readonly #options: DoorRunOptions;
  readonly #line: CallerLine;
  readonly #callerLeft: Promise<void>;
  #process: TerminalProcess | undefined;
  #socket: DoorSocket | undefined;
  #dropFilePath: string | undefined;
  #lastOutput: Buffer = Buffer.alloc(0);

  constructor(line: CallerLine, options: DoorRunOptions) {
    this.#line = line;
    this.#options = options;
    this.#callerLeft = closing(line);
  }

  /**
   * Resolves once nothing of the door is left, with what went wrong in words for the caller: `ended with
   * status 3`. Rejects if the door could not be started.
   */
  async run(): Promise<string | undefined> {
    const { door, log } = this.#options;
    process.setMaxListeners(process.getMaxListeners() + 1).on('exit', this.#abandon);
    try {
      const fault = await this.#play();
      if (fault) log.warn({ door: door.name, output: String(this.#lastOutput) }, `The door ${fault}`);
      return fault;
    } finally {
      const wasTold = this.#socket?.close() ?? false;
      await this.#finish(wasTold);
      process.off('exit', this.#abandon).setMaxListeners(process.getMaxListeners() - 1);
      this.#removeDropFile();
    }
  }

  async #play(): Promise<string | undefined> {
    const { door, paths, clock, log } = this.#options;
    const { cmd, preCmd, cwd } = findPrograms(door, paths);
    if (door.io === 'socket') this.#socket = await openDoorSocket();
    const values = { ...(await this.#prepareFolder()), cwd, srvPort: this.#socket?.port ?? -1 };
    if (preCmd && !this.#line.destroyed) {
      const { exited } = this.#start(preCmd, fillArguments(door.preCmdArgs, values), cwd).resume();
      if (!(await endsWithin(clock, START_LIMIT_MS, Promise.race([exited, this.#callerLeft]))))
        return 'took too long to get ready';
      const fault = this.#line.destroyed ? undefined : await exited;
      if (fault)
        log.warn({ door: door.name, output: String(this.#lastOutput) }, `The door's preCmd ${fault}`);
    }
    if (this.#line.destroyed) return undefined;
    const running = this.#start(cmd, fillArguments(door.args, values), cwd);
    this.#line.on('resize', () => running.resize(this.#line.size.width, this.#line.size.height));
    if (this.#socket) return this.#playOnSocket(running.resume(), this.#socket);
    await this.#relay(running);
    return this.#line.destroyed ? undefined : running.exited;
  }

  async #playOnSocket({ exited }: TerminalProcess, { connected }: DoorSocket): Promise<string | undefined> {
    const first = Promise.race([connected, exited, this.#callerLeft]);
    if (!(await endsWithin(this.#options.clock, START_LIMIT_MS, first))) return 'did not answer';
    const socket = await first;
    if (this.#line.destroyed) return undefined;
    if (typeof socket !== 'object') return socket ?? 'ended without answering';
    const relaying = this.#relay(socket);
    await Promise.race([relaying, exited]);
    if (this.#line.destroyed) return undefined;
    if (!(await endsWithin(systemClock, ENDING_MS, exited))) return undefined;
    // Something that the door started may be holding the socket open.
    await this.#finish(false);
    await relaying;
    return exited;
  }

  async #finish(wasTold: boolean): Promise<void> {
    await this.#process?.hangUp({ wasTold });
    await this.#options.run.end();
    this.#process = undefined;
  }

  #relay(doorEnd: Duplex): Promise<void> {
    const { door, profile } = this.#options;
    const encoding = findEncoding(door.encoding) as Encoding;
    return relay(this.#line, doorEnd, {
      toCaller: [outputTranslator(encoding, profile)],
      fromCaller: [singleEnter(), inputTranslator(encoding, profile, door.io === 'socket')],
    });
  }

  /** Returns the fields that arguments may hold. */
  async #prepareFolder(): Promise<Record<string, string | number>> {
    const { door, call, paths } = this.#options;
    const userName = argumentName(call.user);
    const dropFileDir = join(paths.dropFiles, `node${call.node}`);
    const userAreaDir = join(dropFileDir, userName, plainName(door.name).toLowerCase());
    await mkdir(userAreaDir, { recursive: true });
    const dropFile = makeDropFile(door, call);
    if (dropFile) {
      this.#dropFilePath = join(dropFileDir, dropFile.name);
      await writeFile(this.#dropFilePath, dropFile.contents);
    }
    return {
      dropFile: dropFile?.name ?? '',
      dropFilePath: this.#dropFilePath ?? '',
      dropFileDir,
      userAreaDir,
      node: call.node,
      userId: call.user.userId,
      userName,
      termWidth: this.#line.size.width,
      termHeight: this.#line.size.height,
    };
  }

  #start(program: string, args: readonly string[], cwd: string): TerminalProcess {
    const { door, log, run } = this.#options;
    const TERM = findEncoding(door.encoding)?.name === 'utf8' ? 'xterm' : 'ansi';
    log.info({ door: door.name, program }, 'Starting a door');
    this.#lastOutput = Buffer.alloc(0);
    this.#process = run.startOnTerminal({
      program,
      args,
      cwd,
      env: { TERM, ...doorEnvironment(door) },
      ...this.#line.size,
    });
    return this.#process.on('data', (bytes: Buffer) => {
      this.#lastOutput = Buffer.concat([this.#lastOutput, bytes]).subarray(-LOGGED_OUTPUT_BYTES);
    });
  }

  #removeDropFile(): void {
    try {
      if (this.#dropFilePath) rmSync(this.#dropFilePath, { force: true });
    } catch (err) {
      this.#options.log.warn({ err }, 'Could not remove a drop file');
    }
  }

  readonly #abandon = (): void => {
    this.#process?.kill();
    this.#removeDropFile();
  };
}
