interface Waiter {
  readonly work: () => void;
  next?: Waiter;
}

/**
 * Lets work run one piece at a time, in the order asked. Every database statement passes through one, so it is
 * not `async.queue`, which waits a turn of the event loop for each and runs it in another caller's async context.
 */
export class Lock {
  #isHeld = false;
  #first: Waiter | undefined;
  #last: Waiter | undefined;

  get isFree(): boolean {
    return !this.#isHeld && !this.#first;
  }

  /** Holds the lock until `work` settles. It never starts within this call, and its failure holds up no other. */
  async run<T>(work: () => T | Promise<T>): Promise<T> {
    await new Promise<void>((acquired) =>
      this.whenFree(() => {
        this.hold();
        acquired();
      }),
    );
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  /** Resolves when all that has been asked for so far is done. */
  settled(): Promise<void> {
    return new Promise((resolve) => this.whenFree(resolve));
  }

  /** For callbacks: `work` runs in its turn, within this call if the lock is free, and does not hold it. */
  whenFree(work: () => void): void {
    if (this.isFree) {
      work();
      return;
    }
    const waiter = { work };
    if (this.#last) this.#last.next = waiter;
    else this.#first = waiter;
    this.#last = waiter;
  }

  /** For work that `whenFree` is running: keeps the others waiting until `release`. */
  hold(): void {
    this.#isHeld = true;
  }

  release(): void {
    this.#isHeld = false;
    while (!this.#isHeld && this.#first) {
      const { work, next } = this.#first;
      this.#first = next;
      if (!next) this.#last = undefined;
      work();
    }
  }
}
