// What built-in screens use beyond api.ts. It is too specialised to promise, so the package does not export it and it
// may change in any release.

export { scrolledMci } from '../screen/art/mci.ts';
export type { Profile } from '../screen/terminal/profile.ts';
export { MAX_LINE_LENGTH } from '../screen/views/edit-text-view.ts';
export { ERASING_KEYS, type InputView, typedCharacter } from '../screen/views/input-view.ts';
export { MAX_TEXT_LENGTH } from '../screen/views/multi-line/cells.ts';
export { plainLines } from '../screen/views/multi-line/plain-lines.ts';
export { StatusBarView } from '../screen/views/status-bar-view.ts';
export { parseAssetSpec } from './menus/asset-spec.ts';
export { POP_PARENT } from './menus/menu-flags.ts';
export { NavigationError } from './menus/navigation-error.ts';
export { paintNotice } from './menus/notice.ts';
export { unlessMissing } from './menus/show-art.ts';
export { configValueAt } from './menus/view-setup.ts';
export { MAX_SIZE, SMALLEST_SIZE } from './session/line.ts';
export {
  admitNewUser,
  changeOwnPassword,
  checkOwnCode,
  createAccount,
  mayApply,
  mayBecomeSysop,
  refuseInactiveUser,
  themesOpenTo,
} from './toolkit/account-calls.ts';
export { breakIn } from './toolkit/break-in.ts';
export { FeatureScreen } from './toolkit/feature-screen.ts';
export { liveSource, previewTyping, removeForms, textSetting } from './toolkit/forms.ts';
export { runSubMenu, type SubMenu } from './toolkit/sub-menu.ts';
export { resizeToSavedHeight, selectFont, terminalProfileOf } from './toolkit/terminal.ts';
export { userFields } from './toolkit/user-fields.ts';
export { hideFromWatchers, isSeenBy, isWatched, WatchScreen } from './toolkit/watch-screen.ts';
