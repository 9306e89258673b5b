import type { DefaultNames } from '../../../engine/config/default-menus.ts';
import type { BuiltInModule, ModuleForm } from '../../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../../engine/feature/built-in-module.ts';
import type { Messages } from '../open.ts';
import { FORM_IDS, type Part } from './form-ids.ts';

function framedForms(parts: Partial<Record<Part, readonly number[]>>): Record<number, ModuleForm> {
  return Object.fromEntries(
    Object.entries(parts).map(([art, views]) => [FORM_IDS[art as Part], { art, views }]),
  );
}

const SEARCH_MENUS = {
  opens: { messageListMenu: 'messageAreaMessageList' },
  mayOpen: ['messageSearchNoResults'],
};

const EDITOR = {
  load: async () => (await import('./message-editor.ts')).MessageEditor,
  mayOpen: ['messageBasePostMessageNoAccess', 'fileTransferProtocolSelection'],
  forms: framedForms({
    header: [2, 3],
    body: [1],
    footerEditor: [],
    footerEditorMenu: [1],
    quote: [3],
    footerFind: [1],
    draft: [5],
  }),
  methods: [
    ...['headerSubmit', 'headerEscapePressed', 'editModeChangeSubject', 'editModeEscPressed'],
    ...[
      'editModeMenuSave',
      'editModeQuickSave',
      'editModeMenuHelp',
      'editModeQuickHelp',
      'editModeMenuUpload',
    ],
    ...['editModeMenuQuote', 'appendQuoteEntry', 'quoteBuilderEscPressed'],
    ...['editModeFind', 'editModeFindNext', 'editModeFindPrev', 'footerFindSubmit', 'footerFindCancel'],
  ],
};

export const MESSAGE_MODULES: Readonly<Record<string, BuiltInModule<Messages>>> = {
  msg_conf_list: {
    load: async () => (await import('./place-lists.ts')).ConferenceList,
    about: 'the choice of a conference',
    mayOpen: ['changeMessageConfPreArt'],
    forms: FIRST_VIEW_ONLY,
    methods: ['changeConference'],
  },
  msg_area_list: {
    load: async () => (await import('./place-lists.ts')).AreaList,
    about: 'the choice of an area',
    mayOpen: ['changeMessageAreaPreArt'],
    forms: FIRST_VIEW_ONLY,
    methods: ['changeArea'],
  },
  msg_list: {
    load: async () => (await import('./message-list.ts')).MessageListScreen,
    about: 'a list of messages',
    opens: { menuViewPost: 'messageAreaViewPost' },
    forms: FIRST_VIEW_ONLY,
    methods: [
      'selectMessage',
      'fullExit',
      'markAllRead',
      'deleteSelected',
      'deleteMessageYes',
      'deleteMessageNo',
    ],
  },
  msg_area_view_fse: {
    load: async () => (await import('./message-reader.ts')).MessageReader,
    about: 'the message reader',
    opens: { menu: 'messageAreaReplyPost' },
    mayOpen: ['preAuthFeedbackNoReply'],
    forms: framedForms({ header: [], body: [1], footerView: [], footerFind: [1] }),
    methods: [
      ...['prevMessage', 'nextMessage', 'replyMessage', 'movementKeyPressed', 'viewModeMenuHelp'],
      ...['viewModeFind', 'viewModeFindNext', 'viewModeFindPrev', 'footerFindSubmit', 'footerFindCancel'],
      ...['editModeEscPressed', 'addToDownloadQueue'],
    ],
  },
  msg_area_post_fse: { ...EDITOR, about: 'the message editor' },
  msg_area_reply_fse: { ...EDITOR, about: 'another name for the message editor' },
  new_scan: {
    load: async () => (await import('./new-scan.ts')).NewScan,
    about: 'a round of what is new',
    opens: { newScanMessageList: 'newScanMessageList' },
    opensNone: ({ scan = 'messages' }) => ![scan].flat().includes('messages'),
    mayOpen: ['newScanFileBaseList', 'newScanActivityPubList'],
    forms: {},
    methods: [],
  },
  set_newscan_date: {
    load: async () => (await import('./scan-date.ts')).ScanDate,
    about: 'the day from which messages are new',
    forms: FIRST_VIEW_ONLY,
    methods: ['scanDateSubmit'],
  },
  configure_newscan: {
    load: async () => (await import('./scan-areas.ts')).ScanAreas,
    about: 'the areas of a new scan',
    opens: { setFloorDateMenu: 'configureNewscanFloor' },
    forms: FIRST_VIEW_ONLY,
    methods: ['toggleArea', 'toggleAllAreas', 'setFloorDate', 'done'],
  },
  message_base_search: {
    load: async () => (await import('./searches.ts')).MessageSearch,
    about: 'the search form',
    ...SEARCH_MENUS,
    forms: FIRST_VIEW_ONLY,
    methods: ['search'],
  },
  my_messages: {
    load: async () => (await import('./searches.ts')).MyMessages,
    about: 'the messages to the caller',
    ...SEARCH_MENUS,
    forms: {},
    methods: [],
  },
  autosig_edit: {
    load: async () => (await import('./signature-editor.ts')).SignatureEditor,
    about: "the caller's signature",
    forms: FIRST_VIEW_ONLY,
    methods: ['saveChanges'],
  },
  show_art: {
    load: async () => (await import('./chosen-art.ts')).ChosenArt,
    about: 'art that another menu chooses',
    forms: {},
    methods: [],
  },
};

export const MESSAGE_DEFAULTS: DefaultNames = {
  menus: [
    'messages',
    'mail',
    'changeConference',
    'changeArea',
    'conferenceArt',
    'areaArt',
    'messageList',
    'inbox',
    'foundMessages',
    'readMessage',
    'postMessage',
    'replyToMessage',
    'writeMail',
    'feedback',
    'signature',
    'messageSearch',
    'myMessages',
    'newScan',
    'newMessages',
    'scanAreas',
    'scanDate',
    'scanFloor',
    'fileScan',
    'fileScanDate',
  ],
  prompts: ['deleteMessageFromListPrompt'],
  aliases: {
    messageAreaViewPost: 'readMessage',
    messageAreaReplyPost: 'replyToMessage',
    messageAreaMessageList: 'foundMessages',
    newScanMessageList: 'newMessages',
    configureNewscanFloor: 'scanFloor',
  },
};
