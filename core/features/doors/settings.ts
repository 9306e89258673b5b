// What a door's menu says in its `config`. The keys are ENiGMA½'s.
import { basename } from 'node:path';
import * as z from 'zod';
import { text, wholeNumber } from '../../base/config/schema-parts.ts';
import type { DeepReadonly } from '../../base/config/tree.ts';
import { findEncoding } from '../../screen/terminal/encoding.ts';

const encoding = text.refine((name) => findEncoding(name) !== undefined, {
  message: 'must be utf8 or a single-byte code page, such as cp437',
});
const args = z.array(text).default([]);

const SHELL = /^((a|ba|da|k|z|c|tc|fi)?sh|su|runuser|script|cmd|powershell|pwsh)(\.exe)?$/i;
const SCRIPT_FOLLOWS = /^(-[a-z]*c|--command|-command|\/c)$/i;
const CALLERS_TEXT = /\{(userName|userAreaDir)\b/;

/** Whether a caller's name would be part of the script that a shell is given, also one behind `sudo` or `env`. */
function namesCallerInScript(command: readonly string[]): boolean {
  const shell = command.findIndex((word) => SHELL.test(basename(word)));
  const flag = command.findIndex((word, index) => index > shell && SCRIPT_FOLLOWS.test(word));
  return shell >= 0 && flag >= 0 && CALLERS_TEXT.test(command[flag + 1] ?? '');
}

/** ENiGMA½'s finer kinds of line, which these drop files cannot tell apart. */
const COMM_TYPES = new Map([
  ['stdio', 'local'],
  ['fossil', 'serial'],
  ['uart', 'serial'],
  ['winserial', 'serial'],
]);

const commTypeOf = (written: unknown): unknown =>
  typeof written === 'string' ? (COMM_TYPES.get(written.toLowerCase()) ?? written.toLowerCase()) : written;

export const doorSchema = z
  .looseObject({
    name: text.pipe(z.string().min(1)),
    cmd: z.string().min(1),
    args,
    preCmd: z.string().min(1).optional(),
    preCmdArgs: args,
    cwd: z.string().optional(),
    env: z.record(z.string(), z.union([text, z.boolean().transform(String)])).default({}),
    io: z.enum(['stdio', 'socket']).default('stdio'),
    encoding: encoding.default('cp437'),
    dropFileType: z.preprocess(
      (type) => (typeof type === 'string' ? type.toUpperCase() : type) || 'NONE',
      z.enum(['DOOR', 'DOOR32', 'DORINFO', 'NONE']).default('NONE'),
    ),
    commType: z.preprocess(commTypeOf, z.enum(['local', 'serial', 'socket']).optional()),
    repeatFirstName: z.boolean().default(false),
    nodeMax: wholeNumber(0).default(0),
    tooManyArt: text.optional(),
  })
  .superRefine((door, context) => {
    const commands = { args: [door.cmd, ...door.args], preCmdArgs: [door.preCmd ?? '', ...door.preCmdArgs] };
    for (const [key, command] of Object.entries(commands)) {
      if (!namesCallerInScript(command)) continue;
      const message = `would let a shell run a caller's name. Pass it after the script, as in ["-c", "door \\"$1\\"", "sh", "{userName}"]`;
      context.addIssue({ code: 'custom', path: [key], message });
    }
  });

export const bridgeSchema = z.looseObject({
  host: z.string().min(1),
  port: wholeNumber(1, 65535).default(23),
  encoding: encoding.optional(),
  connectTimeoutSeconds: wholeNumber(1, 600).default(20),
});

export type DoorSettings = DeepReadonly<z.output<typeof doorSchema>>;
export type BridgeSettings = DeepReadonly<z.output<typeof bridgeSchema>>;
