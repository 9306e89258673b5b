// The transfer programs that a board can offer: `fileTransferProtocols`, over ENiGMA½'s defaults.

import { delimiter, resolve } from 'node:path';
import * as z from 'zod';
import { type Diagnostic, errorAt } from '../../../base/config/diagnostic.ts';
import { text, tolerated } from '../../../base/config/schema-parts.ts';
import { locate } from '../../../base/config/source-location.ts';
import { type DeepReadonly, isConfigObject } from '../../../base/config/tree.ts';
import { validate } from '../../../base/config/validate.ts';
import { findProgram } from '../../../base/programs/find-program.ts';
import type { BoardConfig } from '../../../engine/config/board-config.ts';

const SECTION = 'fileTransferProtocols';
const argumentList = z.array(text).optional();

const protocolSchema = z.object({
  name: text.optional(),
  enabled: z.boolean().optional(),
  type: z.literal('external').optional(),
  sort: z.number().optional(),
  external: z
    .object({
      sendCmd: text.optional(),
      sendArgs: argumentList,
      recvCmd: text.optional(),
      recvArgs: argumentList,
      recvArgsNonBatch: argumentList,
      ...tolerated('processIACs', 'escapeTelnet', 'supportsBatch'),
    })
    .optional(),
});

type Settings = DeepReadonly<z.output<typeof protocolSchema>>;

const sexyz = (name: string, sort: number, args: NonNullable<Settings['external']>): Settings => ({
  name: `${name} (SEXYZ)`,
  sort,
  external: { sendCmd: 'sexyz', recvCmd: 'sexyz', ...args },
});

const BUILT_IN: Readonly<Record<string, Settings>> = {
  zmodem8kSexyz: sexyz('ZModem 8k', 1, {
    sendArgs: ['-telnet', '-8', 'sz', '@{fileListPath}'],
    recvArgs: ['-telnet', '-8', 'rz', '{uploadDir}'],
    recvArgsNonBatch: ['-telnet', '-8', 'rz', '{fileName}'],
  }),
  zmodem8kSz: {
    name: 'ZModem 8k',
    sort: 2,
    external: {
      sendCmd: 'sz',
      sendArgs: ['--zmodem', '--try-8k', '--binary', '--restricted', '{filePaths}'],
      recvCmd: 'rz',
      recvArgs: ['--zmodem', '--binary', '--restricted', '--keep-uppercase'],
    },
  },
  xmodemSexyz: sexyz('XModem', 3, {
    sendArgs: ['-telnet', 'sX', '@{fileListPath}'],
    recvArgsNonBatch: ['-telnet', 'rC', '{fileName}'],
  }),
  ymodemSexyz: sexyz('YModem', 4, {
    sendArgs: ['-telnet', 'sY', '@{fileListPath}'],
    recvArgs: ['-telnet', 'ry', '{uploadDir}'],
  }),
};

/** `receiveNamed` is for protocols that carry no name, so that the caller gives one first. */
export type Job = 'send' | 'receive' | 'receiveNamed';

export interface Program {
  /** As the sysop wrote it. */
  readonly command: string;
  /** Undefined when it is not installed. */
  readonly path: string | undefined;
  readonly args: readonly string[];
}

export interface Protocol {
  readonly tag: string;
  readonly name: string;
  readonly programs: Readonly<Record<Job, Program | undefined>>;
}

/** A protocol whose program for one job is there to run. */
export interface Offer extends Program {
  readonly tag: string;
  readonly name: string;
  readonly path: string;
}

/** A bare name is looked for on the PATH, and a relative path from the board. */
function pathOfCommand(command: string, board: string): string | undefined {
  const folders = /[/\\]/.test(command) ? [board] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return findProgram(folders.map((folder) => resolve(folder, command)));
}

function toProtocol(tag: string, { name = tag, external = {} }: Settings, board: string): Protocol {
  const program = (command?: string, args?: readonly string[]): Program | undefined =>
    command && args ? { command, args, path: pathOfCommand(command, board) } : undefined;
  const programs = {
    send: program(external.sendCmd, external.sendArgs),
    receive: program(external.recvCmd, external.recvArgs),
    receiveNamed: program(external.recvCmd, external.recvArgsNonBatch),
  };
  return { tag, name, programs };
}

/** In the order that callers see them. One that is written wrongly is left out, and the rest still work. */
export function readProtocols(config: BoardConfig): { protocols: Protocol[]; diagnostics: Diagnostic[] } {
  const section = config[SECTION] ?? {};
  const all = new Map(Object.entries(BUILT_IN));
  const diagnostics: Diagnostic[] = [];
  if (!isConfigObject(section))
    diagnostics.push(errorAt(locate(config, SECTION), `${SECTION} has to be a block of protocols by name.`));
  else {
    for (const [tag, written] of Object.entries(section)) {
      const read = validate(protocolSchema, written, { path: [SECTION, tag], at: locate(section, tag) });
      const usual = all.get(tag);
      diagnostics.push(...read.diagnostics);
      if (!read.value || read.value.enabled === false) all.delete(tag);
      else
        all.set(tag, { ...usual, ...read.value, external: { ...usual?.external, ...read.value.external } });
    }
  }
  const rank = ({ sort = Number.MAX_SAFE_INTEGER }: Settings): number => sort;
  const protocols = [...all]
    .sort(([tagA, a], [tagB, b]) => rank(a) - rank(b) || ((a.name ?? tagA) < (b.name ?? tagB) ? -1 : 1))
    .map(([tag, settings]) => toProtocol(tag, settings, config.paths.board));
  return { protocols, diagnostics };
}

/** What a caller can use now. It looks afresh, so installing a program needs no restart. */
export function offersFor(config: BoardConfig, job: Job): Offer[] {
  return readProtocols(config).protocols.flatMap(({ tag, name, programs: { [job]: program } }) =>
    program?.path ? { ...program, path: program.path, tag, name } : [],
  );
}
