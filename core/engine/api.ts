// The engine's half of `lightbar-bbs`, on which the built-in screens are written too. Whatever is exported here has to
// keep working in every release.

export type { Timer } from '../base/runtime/clock.ts';
export { verbatim } from '../base/text/styled.ts';
export type { EventStatus, Run as EventRun } from '../scheduler/status.ts';
export type { Key, KeyPress } from '../screen/terminal/key-decoder.ts';
export { EditTextView } from '../screen/views/edit-text-view.ts';
export { type ItemSource, type ListItem, ListView } from '../screen/views/list-view.ts';
export { MultiLineView } from '../screen/views/multi-line/multi-line-view.ts';
export { TextView } from '../screen/views/text-view.ts';
export { VerticalMenuView } from '../screen/views/vertical-menu-view.ts';
export type { View } from '../screen/views/view.ts';
export type { Client } from './menus/client.ts';
export type { FormData } from './menus/form-data.ts';
export { MenuFlags } from './menus/menu-flags.ts';
export { type MciData, MenuModule, type MenuModuleOptions, type ShownArt } from './menus/menu-module.ts';
export type { GotoOptions } from './menus/menu-stack.ts';
export type {
  AskOptions,
  Canvas,
  LinePlace,
  QuestionOptions,
  RawLine,
  RawLineOptions,
  SavedScreen,
  Ui,
} from './menus/ui.ts';
export type { ValidationError } from './menus/validation.ts';
export type { ViewController } from './menus/view-controller.ts';
export type { BoardAccess, ModDatabase, ModuleInfo } from './session/board-access.ts';
export type { Caller, Callers } from './session/caller.ts';
export type { WindowSize } from './session/connection.ts';
export type { Interruption } from './session/interruption.ts';
export type { SchedulerAccess } from './session/scheduler-access.ts';
export { type EventPayloads, SystemEvents } from './session/system-events.ts';
export type { StatsAccess } from './stats/stats-access.ts';
export { SystemStat } from './stats/system-stat.ts';
export {
  FIRST_INFO_VIEW,
  labelFocusedItem,
  requireList,
  requireMultiLine,
  showOnlyForm,
  type Values,
} from './toolkit/forms.ts';
export { ListScreen } from './toolkit/list-screen.ts';
export { type PagedRows, showPagedList } from './toolkit/paged-list.ts';
export { ScreenModule } from './toolkit/screen-module.ts';
export { AccountError } from './users/account-error.ts';
export { AccessError } from './users/rights.ts';
export type { User } from './users/user.ts';
export type { NamedUser, UserAccess, UserProfile } from './users/user-access.ts';
export { UserProperty } from './users/user-property.ts';
