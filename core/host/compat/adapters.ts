import { type Client, visitOf } from '../../engine/menus/client.ts';
import { MenuFlags } from '../../engine/menus/menu-flags.ts';
import { ViewController } from '../../engine/menus/view-controller.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { SystemStat } from '../../engine/stats/system-stat.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import type { Adapter } from './adapter.ts';
import { ansiPrep } from './ansi-prep.ts';
import { ansiTerm } from './ansi-term.ts';
import { configAdapter, interruptQueueAdapter, statLogAdapter } from './board-state.ts';
import { databaseAdapter } from './database.ts';
import { enigError } from './enig-error.ts';
import { fileAreaAdapter, fileEntryAdapter, fileFilterAdapter } from './file-base.ts';
import { EnigmaMenuModule } from './menu-module.ts';
import { messageAdapter } from './message.ts';
import { messageAreaAdapter } from './message-area.ts';
import { modMixinsAdapter } from './mod-mixins.ts';
import { colorCodes, stringFormat, stringUtil } from './strings.ts';
import { theme } from './theme.ts';

function getPredefinedMCIValue(client: Client | undefined, code: string): string | undefined {
  return client ? visitOf(client).lookUpCode(code)?.toString() : undefined;
}

function valueAsArray(value: unknown): unknown[] {
  return value === undefined || value === null || value === '' ? [] : [value].flat();
}

/** ENiGMA½'s `core` files that mods can require, by name without `.js`. */
export const ADAPTERS: ReadonlyMap<string, Adapter> = new Map(
  Object.entries<Adapter>({
    ansi_prep: () => ansiPrep,
    ansi_term: () => ansiTerm,
    color_codes: () => colorCodes,
    config: configAdapter,
    database: databaseAdapter,
    enig_error: () => enigError,
    events: ({ mod }) => mod.events,
    file_base_area: fileAreaAdapter,
    file_base_filter: fileFilterAdapter,
    file_entry: fileEntryAdapter,
    logger: ({ mod }) => ({ log: mod.log }),
    menu_module: () => ({ MenuModule: EnigmaMenuModule, MenuFlags }),
    message: messageAdapter,
    message_area: messageAreaAdapter,
    misc_util: () => ({ valueAsArray }),
    mod_mixins: modMixinsAdapter,
    predefined_mci: () => ({ getPredefinedMCIValue }),
    stat_log: statLogAdapter,
    string_format: () => stringFormat,
    string_util: () => stringUtil,
    system_events: () => SystemEvents,
    system_property: () => SystemStat,
    theme: () => theme,
    user_interrupt_queue: interruptQueueAdapter,
    user_property: () => UserProperty,
    view_controller: () => ({ ViewController }),
  }),
);
