import type { DefaultNames } from '../../../engine/config/default-menus.ts';
import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../../engine/feature/built-in-module.ts';
import type { Community } from '../open.ts';

export const COMMUNITY_MODULES: Readonly<Record<string, BuiltInModule<Community>>> = {
  user_status_config: {
    load: async () => (await import('./user-status.ts')).UserStatus,
    about: 'whether the caller is available and visible',
    forms: { 0: { art: 'menu', views: [10] } },
    methods: ['toggleAvailable', 'toggleVisible'],
  },
  rumorz: {
    load: async () => (await import('./rumorz.ts')).Rumorz,
    about: 'unsigned rumours',
    forms: { 0: { art: 'entries', views: [1] }, 1: { art: 'add', views: [1] } },
    methods: ['viewAddScreen', 'addEntry', 'cancelAdd'],
  },
  bbs_list: {
    load: async () => (await import('./bbs-list.ts')).BbsList,
    about: 'a list of other boards',
    forms: { 0: { art: 'entries', views: [1] }, 1: { art: 'add', views: [1, 2, 3] } },
    methods: ['addBBS', 'deleteBBS', 'submitBBS', 'cancelSubmit'],
  },
  node_msg: {
    load: async () => (await import('./node-message.ts')).NodeMessage,
    about: 'a line to other callers',
    forms: { 0: { views: [1, 2] } },
    methods: ['sendMessage'],
  },
  page_sysop: {
    load: async () => (await import('./page-sysop.ts')).PageSysop,
    about: 'asks the sysop for a chat',
    mayOpen: ['privateMailMenuCreateMessage', 'sysopChat'],
    forms: { 0: { art: 'main', views: [1] }, 1: { art: 'mailConfirm', views: [1] } },
    methods: ['sendPage', 'confirmSendMail'],
  },
  sysop_chat: {
    load: async () => (await import('./sysop-chat.ts')).SysopChat,
    about: 'a split-screen chat with the sysop',
    forms: { 0: { art: 'chat', views: [1, 2, 3, 4] } },
    methods: ['sendMessage', 'endChat'],
  },
  last_callers: {
    load: async () => (await import('./last-callers.ts')).LastCallers,
    about: 'the latest logins',
    forms: FIRST_VIEW_ONLY,
    methods: [],
  },
  whos_online: {
    load: async () => (await import('./whos-online.ts')).WhosOnline,
    about: 'who is logged in',
    forms: FIRST_VIEW_ONLY,
    methods: [],
  },
  onelinerz: {
    load: async () => (await import('./onelinerz.ts')).Onelinerz,
    about: 'a wall of one-line messages',
    forms: { 0: { art: 'view', views: [1] }, 1: { art: 'add', views: [1] } },
    methods: ['viewAddScreen', 'addEntry', 'cancelAdd'],
  },
};

export const COMMUNITY_DEFAULTS: DefaultNames = {
  menus: [
    'community',
    'oneliners',
    'lastCallers',
    'whosOnline',
    'rumours',
    'bbsList',
    'nodeMessage',
    'pageSysop',
    'sysopChat',
    'userStatus',
  ],
};
