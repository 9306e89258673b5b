import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';
import { isAlive } from '../../support/processes.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const jobRunnerConfig = (eventScheduler = {}, rest = {}) =>
  JSON.stringify({ loginServers: { telnet: { enabled: false } }, eventScheduler, ...rest });

/** The built command, aimed at one board. Whatever it starts is ended with the test. */
export function commandsFor(folder) {
  const run = (...args) => lightbar([...args, '--board', folder]);
  const begin = (...args) => launch(process.execPath, [LIGHTBAR, ...args, '--board', folder]);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return {
    folder,
    run,
    begin,
    read,
    json: async (...args) => JSON.parse((await run(...args, '--json')).out),
    /** Waits for a command to write its process id to a file. */
    async pidIn(name) {
      await eventually(() => expect(read(name)).toMatch(/^\d+\n/));
      const pid = Number.parseInt(read(name), 10);
      onTestFinished(() => void (isAlive(pid) && process.kill(pid, 'SIGKILL')));
      return pid;
    },
    async daemon(...args) {
      const result = await run('daemon', ...args);
      const pid = Number(/process (\d+)/.exec(result.out)?.[1]);
      onTestFinished(async () => {
        if (!pid || !isAlive(pid)) return;
        process.kill(pid, 'SIGTERM');
        await eventually(() => expect(isAlive(pid)).toBe(false));
      });
      return { ...result, pid };
    },
  };
}

/** A board that is nothing but a config.hjson with every login server off, and `files`. */
export function jobRunner(eventScheduler = {}, files = {}) {
  return commandsFor(scratchFolder({ 'config/config.hjson': jobRunnerConfig(eventScheduler), ...files }));
}

export async function crash(pid) {
  process.kill(pid, 'SIGKILL');
  await eventually(() => expect(isAlive(pid)).toBe(false));
}
