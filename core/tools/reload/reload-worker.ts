// The entry of a `ReloadThread`. What it throws ends the thread, and is reported there.
import { parentPort } from 'node:worker_threads';
import { type Order, runOrder } from './reload-tasks.ts';

parentPort?.on('message', (order: Order) => parentPort?.postMessage(runOrder(order)));
