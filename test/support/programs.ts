import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Skips the test when a system program is missing. Where every program is promised, fails instead. */
export function needPrograms(context, ...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const missing = names.filter((name) => !folders.some((folder) => existsSync(join(folder, name))));
  if (missing.length === 0) return;
  const message = `needs ${missing.join(' and ')}, which is not installed`;
  if (process.env.LIGHTBAR_REQUIRE_PROGRAMS) throw new Error(message);
  console.warn(`Skipped "${context.task.name}": ${message}`);
  context.skip(message);
}
