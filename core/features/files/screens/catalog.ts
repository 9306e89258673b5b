import type { DefaultNames } from '../../../engine/config/default-menus.ts';
import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../../engine/feature/built-in-module.ts';
import type { Files } from '../open.ts';
import { BROWSE_FORMS, UPLOAD_FORMS } from './form-ids.ts';

const QUEUE_FORMS = { 0: { art: 'queueManager', views: [1] } };
const OPENS_LIST = { fileBaseListEntriesMenu: 'fileBaseListEntries' };
const OPENS_PROTOCOLS = { fileTransferProtocolSelection: 'fileTransferProtocolSelection' };
const EMPTY_QUEUE = 'fileBaseDownloadManagerEmptyQueue';

export const FILE_MODULES: Readonly<Record<string, BuiltInModule<Files>>> = {
  file_area_list: {
    load: async () => (await import('./file-browser.ts')).FileBrowser,
    about: 'files, one at a time',
    opens: { downloadManagerMenu: 'fileBaseDownloadManager' },
    mayOpen: ['fileBaseListEntriesNoResults'],
    forms: {
      [BROWSE_FORMS.browse]: { art: 'browse', views: [2] },
      [BROWSE_FORMS.details]: { art: 'details', views: [1, 2, 3] },
      [BROWSE_FORMS.detailsGeneral]: { art: 'detailsGeneral', views: [] },
      [BROWSE_FORMS.detailsNfo]: { art: 'detailsNfo', views: [1] },
      [BROWSE_FORMS.detailsFileList]: { art: 'detailsFileList', views: [1] },
    },
    methods: [
      ...['prevFile', 'nextFile', 'viewDetails', 'detailsQuit', 'toggleQueue', 'download'],
      ...['displayHelp', 'showWebDownloadLink', 'movementKeyPressed'],
    ],
  },
  file_base_area_select: {
    load: async () => (await import('./finders.ts')).FileAreaList,
    about: 'the choice of a file area',
    opens: OPENS_LIST,
    forms: FIRST_VIEW_ONLY,
    methods: ['selectArea'],
  },
  file_base_search: {
    load: async () => (await import('./finders.ts')).FileSearch,
    about: 'the search for files',
    opens: OPENS_LIST,
    forms: FIRST_VIEW_ONLY,
    methods: ['search'],
  },
  file_area_filter_edit: {
    load: async () => (await import('./filter-editor.ts')).FilterEditor,
    about: "the caller's saved searches",
    forms: { 0: { views: [6] } },
    methods: ['prevFilter', 'nextFilter', 'saveFilter', 'newFilter', 'deleteFilter', 'makeFilterActive'],
  },
  file_base_download_manager: {
    load: async () => (await import('./queue-screens.ts')).DownloadManager,
    about: 'the download queue',
    opens: OPENS_PROTOCOLS,
    mayOpen: [EMPTY_QUEUE, 'fileBaseWebDownloadManager'],
    forms: QUEUE_FORMS,
    methods: ['downloadAll', 'removeItem', 'clearQueue'],
  },
  file_base_web_download_manager: {
    load: async () => (await import('./queue-screens.ts')).WebDownloadManager,
    about: 'the download queue, as links for a browser',
    mayOpen: [EMPTY_QUEUE],
    forms: QUEUE_FORMS,
    methods: ['getBatchLink', 'removeItem', 'clearQueue'],
  },
  file_base_user_list_export: {
    load: async () => (await import('./list-export.ts')).ListExport,
    about: 'a list of files, to download',
    mayOpen: ['fileBaseExportListNoResults'],
    forms: {},
    methods: [],
  },
  file_transfer_protocol_select: {
    load: async () => (await import('./transfer-screens.ts')).ProtocolList,
    about: 'the choice of a transfer protocol',
    opens: { downloadFilesMenu: 'sendFilesToUser', uploadFilesMenu: 'recvFilesFromUser' },
    mayOpen: ['fileBaseUploadFiles'],
    forms: FIRST_VIEW_ONLY,
    methods: ['selectProtocol'],
  },
  file_transfer: {
    load: async () => (await import('./transfer-screens.ts')).FileTransfer,
    about: 'a transfer in either direction',
    forms: {},
    methods: [],
  },
  upload: {
    load: async () => (await import('./upload.ts')).Upload,
    about: 'an upload to a file area',
    opens: OPENS_PROTOCOLS,
    mayOpen: ['fileBaseNoUploadAreasAvail', 'fileBaseMainMenu'],
    forms: {
      [UPLOAD_FORMS.options]: { art: 'options', views: [1] },
      [UPLOAD_FORMS.processing]: { art: 'processing', views: [] },
      [UPLOAD_FORMS.fileDetails]: { art: 'fileDetails', views: [1] },
      [UPLOAD_FORMS.dupes]: { art: 'dupes', views: [1] },
    },
    methods: ['optionsNavContinue', 'validateNonBlindFileName', 'fileDetailsContinue'],
  },
};

export const FILE_DEFAULTS: DefaultNames = {
  menus: [
    'files',
    'fileAreas',
    'fileBaseListEntries',
    'newScanFileBaseList',
    'fileRating',
    'fileSearch',
    'fileFilters',
    'fileListChoice',
    'fileListExport',
    'fileBaseDownloadManager',
    'fileBaseWebDownloadManager',
    'fileUpload',
    'fileTransferProtocolSelection',
    'sendFilesToUser',
    'recvFilesFromUser',
  ],
};
