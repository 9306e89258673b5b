// What a flaw costs in config.hjson, a menu file and a theme. One that no rule covers stops the load.

import {
  type Cure,
  ignoreValue,
  leaveOut,
  type Rules,
  refuse,
  replaceBy,
  valueAt,
} from '../../base/config/salvage.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import { menuSettingsSchema } from './menu-schema.ts';

/** The ACS that stands in for a guard which cannot be read. */
export const NOBODY = 'GM[users] & !GM[users]';

const byDefault = leaveOut('its default is used');

/** The default address is every address, and `--ssh-port` and the like can turn a server on. */
const ofServer: Cure = (server, path, tree) =>
  valueAt(tree, [...server, 'enabled']) === false && path.at(-1) !== 'address'
    ? ignoreValue(server, path, tree)
    : undefined;

/**
 * In a part that has a reader of its own, only a reference to nothing is a fault here. Put in the place of the
 * whole part, it has that reader leave the part out.
 */
export const spoilsPart: Cure = (part, path, tree) => ({
  edits: [{ path: part, value: valueAt(tree, path) }],
  cost: `${part.join('.')} is left out`,
});

export const ENGINE_CONFIG_RULES: Rules = [
  ['security.allow|trustedProxies', ignoreValue],
  ['security|paths', refuse],
  ['general.menuFile|promptFile|closedSystem|maxConnections', refuse],
  ['loginServers.telnet|ssh', ofServer],
  ['loginServers.webSocket.ws|wss', ofServer],
  ['loginServers', refuse],
  ['users.requireActivation|failedLogin|passwordMin|badPassFile|usernamePattern|badUserNames', refuse],
  ['general|users.*', ignoreValue],
  ['general|users', refuse],
  ['logging.rotatingFile.count', replaceBy(9999, 'no log is removed')],
  ['eventScheduler.events|services|requirements|params.*', spoilsPart],
  ['eventScheduler.*', ignoreValue],
  [
    'eventScheduler',
    replaceBy({ events: { trimMessageAreas: { enabled: false } } }, 'its events do not run'),
  ],
  ['*', ignoreValue],
];

export const THEME_SETTING_RULES: Rules = [['*', byDefault]];

/** What is left of the menu might let callers past a guard, or run a door with half of its arguments. */
const closeMenu: Cure = (menu, path, tree) => {
  const entry = valueAt(tree, menu);
  const blocks = isConfigObject(entry) && 'options' in entry ? ['config', 'options'] : ['config'];
  const faulty = ignoreValue(menu, path, tree).edits[0]?.path ?? path;
  const shut = { acs: NOBODY };
  const depth = faulty.length - menu.length;
  const edits =
    depth === 0
      ? [{ path: menu, value: { config: shut } }]
      : [
          { path: faulty },
          ...blocks.map((block) =>
            depth === 1 && faulty.at(-1) === block
              ? { path: faulty, value: shut }
              : { path: [...menu, block, 'acs'], value: NOBODY },
          ),
        ];
  return { edits, cost: `the menu "${menu.at(-1)}" is closed`, severity: 'error' };
};

const LOOKS = Object.keys(menuSettingsSchema.shape)
  .filter((key) => key !== 'acs')
  .join('|');
const neverActs = leaveOut('it never acts', 'error');

export const MENU_RULES: Rules = [
  ['menus|prompts.*.desc|fallback|look', ignoreValue],
  [`menus|prompts.*.config|options.${LOOKS}`, byDefault],
  ['menus|prompts.*.actionKeys|submit.*', neverActs],
  ['menus.*.form.*.actionKeys.*', neverActs],
  ['menus.*.form.*.submit.*.*', neverActs],
  ['menus.*.form.*.*.actionKeys.*', neverActs],
  ['menus.*.form.*.*.submit.*.*', neverActs],
  ['menus.*', closeMenu],
  ['prompts.*', leaveOut('the prompt is left out', 'error')],
  ['menus|prompts', refuse],
  ['*', ignoreValue],
];

export const themeRules = (id: string): Rules => [
  ['info.name', replaceBy(id, `it is "${id}"`)],
  ['info.author', replaceBy('', 'it is blank')],
  ['info.*', ignoreValue],
  ['info', replaceBy({ name: id, author: '' }, `the theme is called "${id}"`)],
  ['customization.menus.*.config.acs', replaceBy(NOBODY, 'the menu is closed in this theme')],
  ['*', ignoreValue],
];
