// Finding and ending the processes of a program. They live in real time, whatever clock the board has.
import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProcessIdentity, ProcessRecord } from './journal.ts';

/** Every process of a program inherits this variable, which holds the token of its record. */
export const TOKEN_VARIABLE = 'LIGHTBAR_RUN_ID';

const GRACE_MS = 2000;
const AFTER_KILL_MS = 500;
const LOOK_EVERY_MS = 25;

interface LiveProcess {
  readonly group: number;
  readonly birth: string;
}

/** proc_pid_stat(5), counted from field 3, since the name before it may hold anything. */
function parseStat(stat: string): LiveProcess | undefined {
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return stat === '' || fields[0] === 'Z' ? undefined : { group: Number(fields[2]), birth: fields[19] ?? '' };
}

/** One file of /proc, for each process in turn. */
async function* eachProcess(file: 'stat' | 'environ'): AsyncGenerator<[number, string]> {
  for (const pid of await readdir('/proc').catch(() => [])) {
    if (/^\d+$/.test(pid))
      yield [Number(pid), await readFile(`/proc/${pid}/${file}`, 'latin1').catch(() => '')];
  }
}

function inspect(pid: number): LiveProcess | undefined {
  try {
    if (process.platform === 'linux') {
      const found = parseStat(readFileSync(`/proc/${pid}/stat`, 'latin1'));
      const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim();
      return found && { ...found, birth: `${boot} ${found.birth}` };
    }
    if (process.platform === 'win32') return undefined;
    const env = { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' };
    const line = execFileSync('ps', ['-o', 'pgid=', '-o', 'lstart=', '-p', String(pid)], {
      env,
      timeout: 1000,
    });
    const [group, ...birth] = String(line).trim().split(/\s+/);
    return { group: Number(group), birth: birth.join(' ') };
  } catch {
    return undefined;
  }
}

export function identify(pid: number): ProcessIdentity | undefined {
  const birth = inspect(pid)?.birth;
  return birth ? { pid, birth } : undefined;
}

function isAlive(known: ProcessIdentity | undefined): known is ProcessIdentity {
  return known !== undefined && inspect(known.pid)?.birth === known.birth;
}

/** On Linux, the groups of all processes that carry the token, even those that left their first group. */
async function groupsCarrying(token: string): Promise<number[]> {
  if (process.platform !== 'linux') return [];
  const groups: number[] = [];
  for await (const [pid, environment] of eachProcess('environ')) {
    if (environment.includes(`${TOKEN_VARIABLE}=${token}\0`)) groups.push(inspect(pid)?.group ?? 0);
  }
  return groups;
}

function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}

/** In a container, processes that have ended may never be collected, and they still take signals. */
async function hasLiveMember(group: number): Promise<boolean> {
  if (!signalGroup(group, 0)) return false;
  if (process.platform !== 'linux') return true;
  for await (const [, stat] of eachProcess('stat')) if (parseStat(stat)?.group === group) return true;
  return false;
}

/** A group's id is not given out again while it has a member, so one that never went away is still ours. */
async function endGroup(group: number): Promise<void> {
  for (const [signal, patienceMs] of [
    ['SIGTERM', GRACE_MS],
    ['SIGKILL', AFTER_KILL_MS],
  ] as const) {
    const deadline = performance.now() + patienceMs;
    if (!signalGroup(group, signal)) return;
    do await sleep(LOOK_EVERY_MS);
    while (performance.now() < deadline && (await hasLiveMember(group)));
  }
}

/** Asks, then forces. Returns how many groups there were. */
async function endGroups(known: readonly number[], token: string): Promise<number> {
  const ending = known.map(endGroup);
  // A board that one of its own commands started carries that command's token.
  const spared = [...known, inspect(process.pid)?.group];
  const strays = new Set(
    (await groupsCarrying(token)).filter((group) => group > 1 && !spared.includes(group)),
  );
  await Promise.all([...ending, ...[...strays].map(endGroup)]);
  return known.length + strays.size;
}

/** Ends a child of this process, which leads its own group, with all that it started. */
export async function endProcesses(pid: number, token: string): Promise<void> {
  if (process.platform !== 'win32') await endGroups([pid], token);
  else await new Promise((resolve) => execFile('taskkill', ['/T', '/F', '/PID', String(pid)], resolve));
}

/** Ends what a process that died left running. A copy of a live board's database leads to nothing. */
export async function endOrphans({ owner, leader, token }: ProcessRecord): Promise<number> {
  return isAlive(owner) ? 0 : endGroups(isAlive(leader) ? [leader.pid] : [], token);
}
