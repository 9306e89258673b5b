import { AsyncLocalStorage } from 'node:async_hooks';

interface Run {
  readonly event: string;
  readonly dueAt: Date;
}

const running = new AsyncLocalStorage<{
  readonly dueTime: string;
  readonly postsByArea: Map<string, number>;
}>();

/** Names one due time of one event. It is the same in a retry, and after a crash. */
export function dueTimeOf({ event, dueAt }: Run): string {
  return `${event} ${dueAt.toISOString()}`;
}

/** Runs a mod's scheduled method so that a second try at the same due time does not post again. */
export function withinDueTime<T>(run: Run, work: () => T): T {
  return running.run({ dueTime: dueTimeOf(run), postsByArea: new Map() }, work);
}

/** The `onceKey` for the next post to an area; undefined outside a scheduled method. */
export function nextOnceKey(areaTag: string): string | undefined {
  const now = running.getStore();
  if (!now) return undefined;
  const count = (now.postsByArea.get(areaTag) ?? 0) + 1;
  now.postsByArea.set(areaTag, count);
  return JSON.stringify(['method', now.dueTime, areaTag, count]);
}
