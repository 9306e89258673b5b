import { expect, onTestFinished } from 'vitest';
import { fillGaps } from '../../../../core/base/config/tree.ts';
import { DEFAULT_MENUS } from '../../../../core/host/board/defaults.ts';
import { TestBoard } from '../../../../core/tools/testing/test-board.ts';
import { copyShippedBoard, startBoard } from '../../../support/board.ts';
import { messagesOf } from '../../../support/features.ts';

const STAFF = 'GM[sysops]';

export const CONFERENCES = {
  local: {
    name: 'Local',
    default: true,
    areas: {
      general: { name: 'General', desc: 'Anything', sort: 1, default: true },
      news: { name: 'News', sort: 2, acs: { write: STAFF }, art: 'areasign' },
      staff: { name: 'Staff', sort: 3, acs: { read: STAFF, write: STAFF } },
    },
  },
  net: { name: 'Network', areas: { echo: { name: 'Echo', realNames: true, autoSignatures: false } } },
};

/** A test writes only what it changes of a default menu. */
const overDefault = ([name, menu]) => [
  name,
  fillGaps(menu, DEFAULT_MENUS.entry('menus', name) ?? {}, 'objects'),
];

/**
 * The shipped menus and art over these areas, with the users Ada (the sysop), Bo and Cy. It is the testing
 * kit on a board whose parts are in reach. A test fails if it leaves an error in the log, unless it `expectsErrors`.
 */
export async function messageBoard({ config = {}, menus = {}, files = {}, expectsErrors = false } = {}) {
  const settings = {
    general: { menuFile: 'test.hjson' },
    loginServers: { telnet: { address: '127.0.0.1', firstMenu: 'login' } },
    term: { checkUtf8Encoding: false },
    theme: { default: 'amber', preLogin: 'amber', dateTimeFormat: { short: 'D MMM YYYY' } },
    users: { idleLogoutSeconds: 0 },
    messageConferences: CONFERENCES,
    ...config,
  };
  const folder = copyShippedBoard({
    'config/config.hjson': JSON.stringify(settings),
    'config/test.hjson': JSON.stringify({
      includes: ['menu.hjson'],
      menus: { lobby: { form: {} }, ...Object.fromEntries(Object.entries(menus).map(overDefault)) },
    }),
    ...files,
  });
  const running = await startBoard(folder);
  const { board, clock } = running;
  const kit = new TestBoard(board, clock, []);
  const users = {};
  for (const name of ['Ada', 'Bo', 'Cy'])
    users[name] = await running.addUser(name, { real_name: `${name} Quill` });
  if (!expectsErrors) onTestFinished(() => expect(running.errors()).toEqual([]));

  const post = async (more = {}) =>
    (
      await messagesOf(board).post({
        areaTag: 'general',
        from: 'Zed',
        to: 'All',
        subject: 'Hello',
        body: 'Words.',
        ...more,
      })
    ).id;
  const viewOf = (name, on = board) => messagesOf(on).for({ user: users[name], acsSubject: 'unrestricted' });
  return {
    ...running,
    users,
    post,
    viewOf,
    advance: (ms) => kit.advance(ms),
    visit: (user, menu, more = {}) => kit.call({ user, menu, ...more }),
    mailTo: (name, more) =>
      post({ areaTag: 'private_mail', to: name, toUserId: users[name].userId, ...more }),
    /** The whole messages that a user has in an area. */
    async stored(areaTag = 'general', name = 'Ada') {
      const view = viewOf(name);
      const headers = await (await view.open(areaTag)).list.slice(0, 100);
      return Promise.all(headers.map(({ id }) => view.get(id)));
    },
  };
}

/** The subjects on a list screen, with `*` before the new ones. */
export const listed = (caller) =>
  caller.rows
    .slice(6, 18)
    .map((row) => row.slice(5, 43).trim())
    .filter(Boolean);

/** The rows of the reader's or the editor's body. */
export const bodyOf = (caller) => caller.rows.slice(5, 22).join('\n').trimEnd();
