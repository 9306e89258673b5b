import { migrate } from '../../../core/base/storage/migrations.ts';
import { CONTRIBUTIONS } from '../../../core/features/index.ts';
import { MessageBase } from '../../../core/features/messages/message-base.ts';
import { messagesSchema } from '../../../core/features/messages/schema.ts';
import { defaultBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { openStats } from '../../engine/stats/board-stats.ts';

export const CONFERENCES = {
  local: {
    name: 'Local',
    areas: { general: { name: 'General' }, staff: { acs: { read: 'GM[sysops]', write: 'GM[sysops]' } } },
  },
  net: { name: 'Network', areas: { fsx_gen: { realNames: true }, fsx_bot: {} } },
};

/** A message base in real SQLite. `configure` stands for a reload of the config. */
export async function openMessages({ config: settings, contributions = CONTRIBUTIONS, ...options } = {}) {
  const board = await openStats(options);
  await migrate(board.database, [messagesSchema]);
  let config = {};
  const configure = (more) => {
    config = defaultBoardConfig('/board', { messageConferences: CONFERENCES, ...more });
    return config;
  };
  configure(settings);
  const messages = await MessageBase.open({ ...board, config: () => config, contributions });
  const post = async (more) => (await messages.post(note(more))).id;
  const toss = (batch, how) =>
    board.database.transaction((queries) => messages.exchange.insert(queries, batch.map(note), how));
  /** A new account, as it sees the messages. The first is the sysop. */
  const join = async (name, properties) => {
    const user = await board.add(name, { properties });
    const view = messages.for({ user, acsSubject: { user, authFactor: 1 }, id: `call of ${name}` });
    return Object.assign(view, { user });
  };
  return { ...board, messages, configure, post, toss, join };
}

export const note = (more) => ({
  areaTag: 'general',
  from: 'Zed',
  to: 'All',
  subject: 'Hello',
  body: 'Some words.',
  ...more,
});

export const idsOf = async (listing) => (await (await listing).slice(0, 1000)).map(({ id }) => id);

export const idsIn = async (view, areaTag = 'general') => idsOf((await view.open(areaTag)).list);
