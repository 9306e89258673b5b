// What `import … from 'lightbar-bbs'` gives. Whatever is exported here has to keep working in every release.
export type { BoardAccess, ModDatabase, ModuleInfo } from '../menus/board-access.ts';
export type { Client } from '../menus/client.ts';
export type { FormData } from '../menus/form-data.ts';
export { MenuFlags } from '../menus/menu-flags.ts';
export { type MciData, MenuModule, type MenuModuleOptions } from '../menus/menu-module.ts';
export type { ValidationError } from '../menus/validation.ts';
export type { ViewController } from '../menus/view-controller.ts';
export { SystemEvents } from '../session/system-events.ts';
export { verbatim } from '../text/styled.ts';
export type { User } from '../users/user.ts';
export type { ListView } from '../views/list-view.ts';
export type { MultiLineView } from '../views/multi-line/multi-line-view.ts';
export type { TextView } from '../views/text-view.ts';
export type { View } from '../views/view.ts';
export type { EventContext, MciCodes, ModContext } from './mod-context.ts';
