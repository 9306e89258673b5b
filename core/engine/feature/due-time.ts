import { AsyncLocalStorage } from 'node:async_hooks';

interface Run {
  readonly event: string;
  readonly dueAt: Date;
}

const running = new AsyncLocalStorage<{
  readonly event: string;
  readonly dueTime: string;
  readonly postsByTarget: Map<string, number>;
}>();

/** Names one due time of one event. It is the same in a retry, and after a crash. */
export function dueTimeOf({ event, dueAt }: Run): string {
  return `${event} ${dueAt.toISOString()}`;
}

/** Runs a mod's scheduled method so that a second try at the same due time does not post again. */
export function withinDueTime<T>(run: Run, work: () => T): T {
  return running.run({ event: run.event, dueTime: dueTimeOf(run), postsByTarget: new Map() }, work);
}

/** The event whose method started the code that is running, if any did. */
export function eventRunningNow(): string | undefined {
  return running.getStore()?.event;
}

/** The `onceKey` for the next message to an area or an addressee; undefined outside a scheduled method. */
export function nextOnceKey(target: string): string | undefined {
  const now = running.getStore();
  if (!now) return undefined;
  const count = (now.postsByTarget.get(target) ?? 0) + 1;
  now.postsByTarget.set(target, count);
  return JSON.stringify(['method', now.dueTime, target, count]);
}
