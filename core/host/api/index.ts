// What `import … from 'lightbar-bbs'` gives. Whatever is exported here has to keep working in every release.

export { verbatim } from '../../base/text/styled.ts';
export type { Client } from '../../engine/menus/client.ts';
export type { FormData } from '../../engine/menus/form-data.ts';
export { MenuFlags } from '../../engine/menus/menu-flags.ts';
export { type MciData, MenuModule, type MenuModuleOptions } from '../../engine/menus/menu-module.ts';
export type { ValidationError } from '../../engine/menus/validation.ts';
export type { ViewController } from '../../engine/menus/view-controller.ts';
export { type Html, html } from '../../engine/servers/web/html.ts';
export type { BoardAccess, ModDatabase, ModuleInfo } from '../../engine/session/board-access.ts';
export { SystemEvents } from '../../engine/session/system-events.ts';
export type { User } from '../../engine/users/user.ts';
export type { ListView } from '../../screen/views/list-view.ts';
export type { MultiLineView } from '../../screen/views/multi-line/multi-line-view.ts';
export type { TextView } from '../../screen/views/text-view.ts';
export type { View } from '../../screen/views/view.ts';
export type { EventContext, MciCodes, ModContext } from './mod-context.ts';
export type { WebReply, WebRequest, WebRoutes } from './web.ts';
