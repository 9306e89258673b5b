import { survived } from '../../base/config/diagnostic.ts';
import { tolerated } from '../../base/config/schema-parts.ts';
import { member } from '../../base/config/tree.ts';
import { tryParseJson } from '../../base/runtime/json.ts';
import { verbatim } from '../../base/text/styled.ts';
import { spoilsPart } from '../../engine/config/flaw-rules.ts';
import { checkedByLoad } from '../../engine/feature/checked-by-load.ts';
import { defineFeature } from '../../engine/feature/feature.ts';
import { checkTransfers } from './check-transfers.ts';
import { addFileCommands } from './commands/declare.ts';
import { FILE_REQUESTS } from './commands/requests.ts';
import { fileBaseSchema } from './config-schema.ts';
import { fileConfigOf, setFileConfig } from './file-config.ts';
import { filesSchema } from './schema.ts';
import { settleStaging } from './screens/call-staging.ts';
import { FILE_DEFAULTS, FILE_MODULES } from './screens/catalog.ts';

export type * from './access.ts';
export type { FileRight } from './areas.ts';
export { type ArchiveListing, type FileEntry, FileError, type FileRefusal } from './file-entry.ts';
export type { FileList } from './lists.ts';
export type { Files } from './open.ts';
export type { FileQuery } from './query.ts';

const UPDATE_STATS = 'core/file_base_area.js:updateAreaStatsScheduledEvent';

export const files = defineFeature({
  name: 'files',
  config: { fileBase: checkedByLoad(fileBaseSchema), ...tolerated('fileTransferProtocols') },
  flawRules: [
    ['fileBase.areas.*', spoilsPart],
    ['fileTransferProtocols.*', spoilsPart],
    ['fileBase', spoilsPart],
  ],
  load: (config) => {
    const value = fileConfigOf(config);
    return { value, files: [], diagnostics: value.diagnostics.map((each) => survived(each)) };
  },
  prepare: setFileConfig,
  migrations: [filesSchema],
  open: async (context) => (await import('./open.ts')).openFiles(context),
  stop: ({ base }) => base.stop(),
  access: (state, caller) => state.accessFor(caller),
  hangUp: (_files, caller) => settleStaging(caller),
  modules: FILE_MODULES,
  defaults: FILE_DEFAULTS,
  mciCodes: {
    FN: {
      about: 'active file filter',
      read({ user }) {
        const filters = tryParseJson(String(user.getProperty('file_base_filters')));
        const active = member(filters, String(user.getProperty('file_base_filter_active_uuid')));
        return verbatim(member(active, 'name') ?? '(Unknown)');
      },
    },
  },
  events: () => ({ updateFileAreaStats: { schedule: 'every hour', action: `@method:${UPDATE_STATS}` } }),
  methods: { [UPDATE_STATS]: ({ base }) => base.maintain() },
  routes: {
    async '/_f'(state, exchange) {
      const { Downloads } = await import('./web/downloads.ts');
      state.downloads ??= new Downloads(state);
      await state.downloads.serve(exchange);
    },
  },
  checks: { menus: checkTransfers },
  importParts: async () => [(await import('./import/files.ts')).filesPart],
  commands: addFileCommands,
  requests: FILE_REQUESTS,
});
