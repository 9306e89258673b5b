// A console that needs no file of the board's, and the parts of it that fill in for what a board's menu lacks.
import type { ActionKey, FormEntry, MenuEntry } from '../../../engine/config/menu-schema.ts';

const bind = (method: string, ...keys: string[]): ActionKey => ({
  keys: keys.flatMap((key) => (/^[a-z]$/.test(key) ? [key, `shift + ${key}`] : key)),
  action: `@method:${method}`,
});

/** ENiGMA½ has none of these, so its menus give them no key. */
const ADDED_KEYS = [
  bind('messageSelectedNode', 'm'),
  bind('messageAllNodes', 's'),
  bind('watchSelectedNode', 'w'),
  bind('selectPagingNode', 'p'),
  bind('dismissPage', 'd'),
  bind('displayBacklog', 'e'),
  bind('cycleLogLevel', 'f'),
];
const ADDED_KEYS_HINT = 'M message  W watch  E events and mail';

const heading = (text: string): string => `\x1b[0;1;37;44m${` ${text}`.padEnd(79)}\x1b[0m`;

/** Art from lines, by row. */
function art(rows: Readonly<Record<number, string>>): Buffer {
  return Buffer.from(Array.from({ length: 24 }, (_, index) => rows[index + 1] ?? '').join('\r\n'), 'latin1');
}

const list = (height: number, format: string): object => ({
  height,
  itemFormat: `|07 ${format} `,
  focusItemFormat: `|23|00 ${format.replace('{alarm}', '').replace('message', 'text')} `,
});
const panel = (height: number, itemFormat: string): object => ({ height, itemFormat, acceptsFocus: false });

const LOG_ROW = '{timestamp:<19.19} {levelIndicator} {nodeId:>5.5} {message:<49.49}';
const SHORT_ROW = '|07{alarm}{name:<22.22} {state:<14.14}';
const NODE_ROW =
  '{node:>5} {pageIndicator:<1}{userName:<16.16} {action:<18.18} {serverName:<7.7} {remoteAddress:<18.18} {timeOnMinutes:>7}';

const MAIN = {
  art: art({
    1: ' %TL10',
    2: ' %TL11',
    3: heading(' Node  Who              Doing              By      From               Minutes'),
    4: '%VM1',
    11: heading(`${'Events'.padEnd(40)}Mail queue`),
    12: ` %VM5${' '.repeat(36)}%VM6`,
    16: heading('Log'),
    17: ' %VM2',
    23: ' %XY4',
    24: ' M message  B chat  W watch  K kick  L log  E events and mail  ? help  Q leave',
  }),
  form: {
    mci: {
      VM1: { ...list(7, NODE_ROW), focus: true },
      VM2: panel(6, `|07${LOG_ROW}`),
      XY4: { width: 77 },
      VM5: panel(4, SHORT_ROW),
      VM6: panel(4, SHORT_ROW),
    },
    actionKeys: [
      ...ADDED_KEYS,
      bind('setNodeStatusSelection', ...'0123456789'),
      bind('chatWithSelectedNode', 'b'),
      bind('kickSelectedNode', 'k'),
      bind('toggleAvailable', 'a'),
      bind('toggleVisible', 'v'),
      bind('displayFullLog', 'l'),
      bind('displayHelp', '?', 'h'),
      { keys: ['escape', 'q', 'shift + q'], action: '@systemMethod:prevMenu' },
    ],
  },
};

const SIDE_SCREENS = {
  help: {
    id: 1,
    art: art({
      1: heading('Keys'),
      3: ' Up, Down  choose a node                P  choose a caller who has paged',
      4: ' Digits    choose by number             D  dismiss their page',
      6: ' M  message the caller                  L  the log in full',
      7: ' S  message everyone                    F  filter the log by level',
      8: ' B  break in for a chat                 E  pages, events and mail in full',
      9: " W  watch the caller's screen           A  be available for pages, or not",
      10: ' K  kick the caller                     V  be seen by callers, or not',
      12: ' Any key goes back.',
    }),
    form: {},
  },
  fullLog: {
    id: 2,
    art: art({
      1: heading('Log'),
      2: '%VM1',
      14: heading('The chosen entry'),
      15: ' %MT2',
      24: ' Up Down choose  PgUp PgDn scroll the entry  F level  Esc back',
    }),
    form: {
      mci: {
        VM1: { ...list(12, LOG_ROW), focus: true },
        MT2: { mode: 'preview', width: 77, height: 9, autoScroll: false, acceptsFocus: false },
      },
      actionKeys: [
        bind('scrollFullLogDetailPageUp', 'page up'),
        bind('scrollFullLogDetailPageDown', 'page down'),
        bind('cycleLogLevel', 'f'),
        bind('exitFullLog', 'escape', 'q'),
      ],
    },
  },
  backlog: {
    id: 4,
    art: art({
      1: heading('Pages, events and mail'),
      2: '%VM1',
      21: ' %MT2',
      24: ' Up Down choose  Esc back',
    }),
    form: {
      mci: {
        VM1: { ...list(18, '{alarm}{kind:<5} {name:<21.21} {state:<14.14} {detail:<34.34}'), focus: true },
        MT2: { mode: 'preview', width: 77, height: 3, autoScroll: false, acceptsFocus: false },
      },
      actionKeys: [bind('exitBacklog', 'escape', 'q')],
    },
  },
};

export const PLAIN_MENU = {
  desc: 'Console',
  module: 'wfc',
  config: {
    art: { main: MAIN.art },
    quickLogTimestampFormat: 'YYYY-MM-DD HH:mm:ss',
    quickLogLevelMessagePrefixes: { warn: '|14', error: '|12', fatal: '|12' },
    mainInfoFormat10: '|15{BN:<40.40}|07{now:>37}',
    mainInfoFormat11:
      '|07Today: |15{callsToday}|07 calls, |15{postsToday}|07 posts, |15{newUsersToday}|07 new users.  Nodes |15{nodeCount}|07  Pages |15{pendingPageCount}|07  Available |15{availIndicator}',
  },
  form: { 0: MAIN.form },
} as unknown as MenuEntry;

/**
 * Gives a menu the screens that it has no art for, and keys for what ENiGMA½ cannot do. A key that the menu
 * uses stays the menu's. `hint` tells of the added keys, which its art will not.
 */
export function withPlainParts(entry: MenuEntry): { readonly entry: MenuEntry; readonly hint: string } {
  const arts: Record<string, unknown> = { ...(entry.config.art as object | undefined) };
  const forms: Record<string, FormEntry | object> = { ...entry.form };
  for (const [name, { id, art: plainArt, form }] of Object.entries(SIDE_SCREENS))
    if (arts[name] === undefined) [arts[name], forms[id]] = [plainArt, form];

  const own = entry.form?.[0]?.actionKeys ?? [];
  const added = ADDED_KEYS.filter(({ action }) => !own.some((key) => key.action === action));
  const mci = { ...entry.form?.[0]?.mci };
  // A node's row that ran over the frame would leave a hole there when its caller goes.
  if (mci.VM1?.width) mci.VM1 = { textOverflow: '', ...mci.VM1 };
  forms[0] = { ...forms[0], mci, actionKeys: [...added, ...own] };
  const config = { interrupt: 'realtime', ...entry.config, art: arts };
  const hint = added.length === ADDED_KEYS.length ? ADDED_KEYS_HINT : '';
  return { entry: { ...entry, config, form: forms } as MenuEntry, hint };
}
