// What ENiGMA½ has built in, by feature. A name is lacking only while Lightbar has nothing by that name, so
// nothing here changes when a feature arrives.

interface Feature {
  /** Each module, with the menus that it opens unless its `config` names others. */
  readonly modules?: Readonly<Record<string, readonly string[]>>;
  readonly systemMethods?: readonly string[];
  /** Paths in config.hjson that ask for the feature by being true, or by holding anything. */
  readonly settings?: readonly string[];
}

const CHOOSE_PROTOCOL = 'fileTransferProtocolSelection';
const MESSAGE_RESULTS = ['messageSearchNoResults', 'messageAreaMessageList'];
const EMPTY_QUEUE = 'fileBaseDownloadManagerEmptyQueue';

export const ENIGMA_FEATURES: Readonly<Record<string, Feature>> = {
  'the new user application': { modules: { nua: [] } },
  'the list of last callers': { modules: { last_callers: [] } },
  "the list of who's online": { modules: { whos_online: [] } },
  'the list of users': { modules: { user_list: [] } },
  'the list of achievements': { modules: { user_achievements_earned: [] } },
  'top-ten lists': { modules: { top_x: [] } },
  'the BBS list': { modules: { bbs_list: [] } },
  oneliners: { modules: { onelinerz: [] } },
  rumours: { modules: { rumorz: [] } },
  'user settings': { modules: { user_config: [] } },
  'the status screen': { modules: { user_status_config: [] } },
  'SSH keys for users': { modules: { user_ssh_key_config: [] } },
  'art chosen by other menus': { modules: { show_art: [] } },
  'messages between nodes': { modules: { node_msg: [] } },
  'sysop chat': { modules: { page_sysop: ['privateMailMenuCreateMessage', 'sysopChat'], sysop_chat: [] } },
  'the waiting-for-caller screen': { modules: { wfc: ['sysopChat'] } },
  'feedback before login': { modules: { pre_auth_feedback: [] } },
  'two-factor login': {
    modules: { user_2fa_otp_config: ['userTwoFactorAuthOTPConfigShowDetails'] },
    systemMethods: ['login2FA_OTP'],
  },
  'password reset by e-mail': { systemMethods: ['sendForgotPasswordEmail'] },
  'message screens': {
    modules: {
      msg_conf_list: ['changeMessageConfPreArt'],
      msg_area_list: ['changeMessageAreaPreArt'],
      msg_list: ['messageAreaViewPost'],
      msg_area_post_fse: ['messageBasePostMessageNoAccess', CHOOSE_PROTOCOL],
      msg_area_reply_fse: [CHOOSE_PROTOCOL],
      msg_area_view_fse: ['preAuthFeedbackNoReply'],
      message_base_search: MESSAGE_RESULTS,
      my_messages: MESSAGE_RESULTS,
      autosig_edit: [],
    },
  },
  'the scan for new messages and files': {
    modules: {
      new_scan: ['newScanMessageList', 'newScanFileBaseList', 'newScanActivityPubList'],
      configure_newscan: ['configureNewscanFloor'],
      set_newscan_date: [],
    },
  },
  'QWK packets': {
    modules: { message_base_qwk_export: ['qwkExportNoResults'] },
    settings: ['messageNetworks.qwk.areas'],
  },
  'a BinkP poll from a menu': { modules: { binkp_poll: [], 'binkp/binkp_poll_module': [] } },
  'file areas': {
    modules: {
      file_area_list: ['fileBaseListEntriesNoResults'],
      file_area_filter_edit: [],
      file_base_area_select: ['fileBaseListEntries'],
      file_base_search: ['fileBaseListEntries'],
      file_base_download_manager: [CHOOSE_PROTOCOL, EMPTY_QUEUE],
      file_base_user_list_export: ['fileBaseExportListNoResults'],
      file_transfer_protocol_select: ['sendFilesToUser', 'recvFilesFromUser', 'fileBaseUploadFiles'],
      file_transfer: [],
      upload: ['fileBaseNoUploadAreasAvail', CHOOSE_PROTOCOL, 'fileBaseMainMenu'],
    },
    settings: ['fileBase.areas'],
  },
  'downloads over the web': { modules: { file_base_web_download_manager: [EMPTY_QUEUE] } },
  'local doors': { modules: { abracadabra: [] } },
  'emulated doors': {
    modules: { v86_door: [], 'v86_door/v86_door': [], zmachine_door: [], 'zmachine_door/zmachine_door': [] },
  },
  'door servers': { modules: { bbs_link: [], door_party: [], exodus: [], goldmine: [], archaicnet: [] } },
  'the Telnet bridge': { modules: { telnet_bridge: [] } },
  'MRC chat': { modules: { mrc: [] }, settings: ['chatServers.mrc.enabled'] },
  ActivityPub: {
    modules: {
      'activitypub/user_config': [],
      'activitypub/actor_search': [],
      'activitypub/ap_search': ['activityPubMsgViewer'],
      'activitypub/social_manager': ['activityPubCompose', 'activityPubActorSearch'],
      'activitypub/activity_pub_msg_list': [
        'activityPubCompose',
        'activityPubThread',
        'activityPubMsgViewer',
      ],
      'activitypub/activity_pub_msg_viewer': ['activityPubCompose'],
    },
    settings: ['activityPub', 'webFinger', 'nodeInfo2'].map(
      (handler) => `contentServers.web.handlers.${handler}.enabled`,
    ),
  },
  'a REST API': { settings: ['contentServers.web.handlers.restApi.enabled'] },
  'a web server': { settings: ['contentServers.web.http.enabled', 'contentServers.web.https.enabled'] },
  'a Gopher server': { settings: ['contentServers.gopher.enabled'] },
  'an NNTP server': { settings: ['contentServers.nntp.nntp.enabled', 'contentServers.nntp.nntps.enabled'] },
};

export interface EnigmaModule {
  readonly feature: string;
  readonly opens: readonly string[];
}

export const ENIGMA_MODULES: ReadonlyMap<string, EnigmaModule> = new Map(
  Object.entries(ENIGMA_FEATURES).flatMap(([feature, { modules = {} }]) =>
    Object.entries(modules).map(([name, opens]) => [name, { feature, opens }] as const),
  ),
);

/** The feature of each system method that belongs to one. */
export const ENIGMA_METHODS: ReadonlyMap<string, string> = new Map(
  Object.entries(ENIGMA_FEATURES).flatMap(([feature, { systemMethods = [] }]) =>
    systemMethods.map((name) => [name, feature] as const),
  ),
);
