import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../../engine/feature/built-in-module.ts';
import { UserConfig } from '../../accounts/screens/user-config.ts';
import { UserList } from '../../accounts/screens/user-list.ts';
import { BbsList } from './bbs-list.ts';
import { NodeMessage } from './node-message.ts';
import { PageSysop } from './page-sysop.ts';
import { Rumorz } from './rumorz.ts';
import { SysopChat } from './sysop-chat.ts';
import { UserStatus } from './user-status.ts';

export const COMMUNITY_MODULES: Readonly<Record<string, BuiltInModule>> = {
  user_config: {
    ModuleClass: UserConfig,
    about: "the caller's details, theme and password",
    forms: { 0: { views: [25] } },
    methods: ['validateEmailAvail', 'validatePassword', 'validatePassConfirmMatch', 'saveChanges'],
  },
  user_list: {
    ModuleClass: UserList,
    about: 'every account',
    forms: FIRST_VIEW_ONLY,
    methods: [],
  },
  user_status_config: {
    ModuleClass: UserStatus,
    about: 'whether the caller is available and visible',
    forms: { 0: { art: 'menu', views: [10] } },
    methods: ['toggleAvailable', 'toggleVisible'],
  },
  rumorz: {
    ModuleClass: Rumorz,
    about: 'unsigned rumours',
    forms: { 0: { art: 'entries', views: [1] }, 1: { art: 'add', views: [1] } },
    methods: ['viewAddScreen', 'addEntry', 'cancelAdd'],
  },
  bbs_list: {
    ModuleClass: BbsList,
    about: 'a list of other boards',
    forms: { 0: { art: 'entries', views: [1] }, 1: { art: 'add', views: [1, 2, 3] } },
    methods: ['addBBS', 'deleteBBS', 'submitBBS', 'cancelSubmit'],
  },
  node_msg: {
    ModuleClass: NodeMessage,
    about: 'a line to other callers',
    forms: { 0: { views: [1, 2] } },
    methods: ['sendMessage'],
  },
  page_sysop: {
    ModuleClass: PageSysop,
    about: 'asks the sysop for a chat',
    forms: { 0: { art: 'main', views: [1] }, 1: { art: 'mailConfirm', views: [1] } },
    methods: ['sendPage', 'confirmSendMail'],
  },
  sysop_chat: {
    ModuleClass: SysopChat,
    about: 'a split-screen chat with the sysop',
    forms: { 0: { art: 'chat', views: [1, 2, 3, 4] } },
    methods: ['sendMessage', 'endChat'],
  },
};
