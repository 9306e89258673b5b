// How a link's last session went. FTS-5005's .try does this job, but binkd keeps counters of its own in it.
import { randomBytes } from 'node:crypto';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { FtnAddress } from '../address.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { ifPresent, makeFolder } from './disk.ts';
import { homeOf } from './layout.ts';

const lastResultSchema = z.object({
  /** In milliseconds since the epoch. */
  at: z.number(),
  ok: z.boolean(),
  /** Why not. */
  reason: z.string().optional(),
  lastOkAt: z.number().optional(),
  /** Failed sessions in a row. */
  failures: z.number(),
});

export type LastResult = Readonly<z.output<typeof lastResultSchema>>;

function fileOf(config: FtnConfig, address: FtnAddress): string {
  const { folder, stem } = homeOf(config, address);
  return join(folder, `${stem}.last`);
}

/** Undefined if there has been no session, or its record is damaged. */
export async function readLastResult(
  config: FtnConfig,
  address: FtnAddress,
): Promise<LastResult | undefined> {
  const text = await ifPresent(readFile(fileOf(config, address), 'utf8'));
  try {
    return text ? lastResultSchema.parse(JSON.parse(text)) : undefined;
  } catch {
    return undefined;
  }
}

export async function recordResult(
  config: FtnConfig,
  address: FtnAddress,
  { at, ok, reason }: Pick<LastResult, 'at' | 'ok' | 'reason'>,
): Promise<void> {
  const before = await readLastResult(config, address);
  const result: LastResult = ok
    ? { at, ok, lastOkAt: at, failures: 0 }
    : { at, ok, reason, lastOkAt: before?.lastOkAt, failures: (before?.failures ?? 0) + 1 };
  const file = fileOf(config, address);
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  await makeFolder(homeOf(config, address).folder);
  await writeFile(draft, `${JSON.stringify(result)}\n`);
  await rename(draft, file);
}
