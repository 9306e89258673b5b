import { AccountError } from './account-error.ts';

/** Whom a hash is for. */
export interface Requester {
  /** Requests of one source, such as an address, share one turn in each round. */
  readonly source?: string | undefined;
  /** Asked while the request waits. If true, it is dropped. */
  hasGone?(): boolean;
  /** Goes to the front of the queue, even a full one. */
  readonly isUrgent?: boolean;
}

interface Job {
  readonly requester: Requester;
  run(): Promise<void>;
  refuse(error: AccountError): void;
}

const busy = (): AccountError => new AccountError('busy', 'The board is busy. Try again');

/** False, and the job is refused, if nobody waits for it any more. */
function keepIfWanted(job: Job): boolean {
  if (!job.requester.hasGone?.()) return true;
  job.refuse(new AccountError('gone', 'The call has ended'));
  return false;
}

/** Hashing shares Node's worker threads with SQLite and files: leave them two, and keystrokes a core. */
export function hashingConcurrency(cores: number, workerThreads: number): number {
  return Math.max(1, Math.min(cores - 1, workerThreads - 2));
}

/** Runs a few hashes at a time, taking one from each source in turn. */
export class HashQueue {
  readonly #concurrency: number;
  readonly #waitingMax: number;
  readonly #urgent: Job[] = [];
  /** In the order of their turns. None is empty. */
  readonly #bySource = new Map<string, Job[]>();
  #running = 0;

  constructor(concurrency: number, waitingMax: number) {
    this.#concurrency = concurrency;
    this.#waitingMax = waitingMax;
  }

  /** Rejects with an `AccountError`, `busy` or `gone`, if `work` is never started. */
  run<Result>(work: () => Promise<Result>, requester: Requester): Promise<Result> {
    return new Promise((resolve, reject) => {
      const job: Job = { requester, run: () => work().then(resolve, reject), refuse: reject };
      const { source = '', isUrgent } = requester;
      if (isUrgent) this.#urgent.push(job);
      else if (!this.#makeRoomFor(source)) return reject(busy());
      else this.#bySource.set(source, [...(this.#bySource.get(source) ?? []), job]);
      this.#startJobs();
    });
  }

  get #isFull(): boolean {
    return [...this.#bySource.values()].reduce((sum, { length }) => sum + length, 0) >= this.#waitingMax;
  }

  /** In a full queue, the source that has most waiting gives up its newest place to one that has fewer. */
  #makeRoomFor(source: string): boolean {
    if (!this.#isFull) return true;
    let longest: Job[] = [];
    for (const [each, jobs] of this.#bySource) {
      const wanted = jobs.filter(keepIfWanted);
      if (wanted.length === 0) this.#bySource.delete(each);
      else this.#bySource.set(each, wanted);
      if (wanted.length > longest.length) longest = wanted;
    }
    if (!this.#isFull) return true;
    if (longest.length <= (this.#bySource.get(source)?.length ?? 0) + 1) return false;
    longest.pop()?.refuse(busy());
    return true;
  }

  #takeNext(): Job | undefined {
    if (this.#urgent.length > 0) return this.#urgent.shift();
    const [next] = this.#bySource;
    if (!next) return undefined;
    const [source, jobs] = next;
    this.#bySource.delete(source);
    if (jobs.length > 1) this.#bySource.set(source, jobs);
    return jobs.shift();
  }

  #startJobs(): void {
    while (this.#running < this.#concurrency) {
      const job = this.#takeNext();
      if (!job) return;
      if (!keepIfWanted(job)) continue;
      this.#running++;
      void job.run().finally(() => {
        this.#running--;
        this.#startJobs();
      });
    }
  }
}
