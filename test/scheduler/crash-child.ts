// A scheduler in a process of its own, for a test to kill. Arguments: a folder, and the settings as JSON.
import { join } from 'node:path';
import { systemClock } from '../../core/base/runtime/clock.ts';
import { silentLog } from '../../core/base/runtime/log.ts';
import { Database } from '../../core/base/storage/database.ts';
import { migrate } from '../../core/base/storage/migrations.ts';
import { Scheduler } from '../../core/scheduler/scheduler.ts';
import { readSchedulerConfig } from '../../core/scheduler/settings/read-config.ts';
import { SqliteStore, schedulerSchema } from '../../core/scheduler/store/sqlite-store.ts';

const [folder, settings] = process.argv.slice(2);
const database = await Database.open(join(folder, 'board.sqlite3'));
await migrate(database, [schedulerSchema]);
const scheduler = new Scheduler({
  store: new SqliteStore(database),
  clock: systemClock,
  log: silentLog,
  folder,
});
await scheduler.apply(readSchedulerConfig(JSON.parse(settings)).plan);
await scheduler.start();
setTimeout(() => scheduler.stop(), 30_000);
