import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Packed, pack, unpack } from '../../base/config/packing.ts';
import { inTurns } from '../../base/runtime/steps.ts';
import { type Order, runOrder, type Tasks } from './reload-tasks.ts';

/** One save is often followed by another, which then need not wait for the engine to load again. */
const IDLE_MS = 60_000;

/** Runs the tasks of a reload, one at a time, in a thread of their own. */
export class ReloadThread {
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;

  async run<Task extends keyof Tasks>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
  ): Promise<ReturnType<Tasks[Task]>> {
    const order = { task, input: await inTurns(pack(input)) };
    // Unbuilt, the engine is TypeScript, which a thread of Node 20 cannot load.
    const output = import.meta.url.endsWith('.ts') ? runOrder(order) : await this.#send(order);
    return (await inTurns(unpack(output))) as ReturnType<Tasks[Task]>;
  }

  async close(): Promise<void> {
    clearTimeout(this.#idle);
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  async #send(order: Order): Promise<Packed<unknown>> {
    clearTimeout(this.#idle);
    this.#worker ??= new Worker(new URL('./reload-worker.js', import.meta.url));
    try {
      this.#worker.postMessage(order);
      const [output] = await once(this.#worker, 'message');
      this.#idle = setTimeout(() => void this.close(), IDLE_MS).unref();
      return output as Packed<unknown>;
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
