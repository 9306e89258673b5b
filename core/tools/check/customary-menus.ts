const CHOOSE_PROTOCOL = 'fileTransferProtocolSelection';
const MESSAGE_RESULTS = ['messageSearchNoResults', 'messageAreaMessageList'];
const EMPTY_QUEUE = 'fileBaseDownloadManagerEmptyQueue';

/**
 * By module, the menus that it opens unless its `config` names others. Those that it opens only on ENiGMA½ are
 * here too, so that a board which has come from there is not told to remove them.
 */
export const CUSTOMARY_MENUS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    page_sysop: ['privateMailMenuCreateMessage', 'sysopChat'],
    wfc: ['sysopChat'],
    user_2fa_otp_config: ['userTwoFactorAuthOTPConfigShowDetails'],

    msg_conf_list: ['changeMessageConfPreArt'],
    msg_area_list: ['changeMessageAreaPreArt'],
    msg_list: ['messageAreaViewPost'],
    msg_area_post_fse: ['messageBasePostMessageNoAccess', CHOOSE_PROTOCOL],
    msg_area_reply_fse: ['messageBasePostMessageNoAccess', CHOOSE_PROTOCOL],
    msg_area_view_fse: ['preAuthFeedbackNoReply', 'messageAreaReplyPost'],
    message_base_search: MESSAGE_RESULTS,
    my_messages: MESSAGE_RESULTS,
    new_scan: ['newScanMessageList', 'newScanFileBaseList', 'newScanActivityPubList'],
    configure_newscan: ['configureNewscanFloor'],
    message_base_qwk_export: ['qwkExportNoResults'],

    file_area_list: ['fileBaseListEntriesNoResults', 'fileBaseDownloadManager'],
    file_base_area_select: ['fileBaseListEntries'],
    file_base_search: ['fileBaseListEntries'],
    file_base_download_manager: [CHOOSE_PROTOCOL, EMPTY_QUEUE, 'fileBaseWebDownloadManager'],
    file_base_web_download_manager: [EMPTY_QUEUE],
    file_base_user_list_export: ['fileBaseExportListNoResults'],
    file_transfer_protocol_select: ['sendFilesToUser', 'recvFilesFromUser', 'fileBaseUploadFiles'],
    upload: ['fileBaseNoUploadAreasAvail', CHOOSE_PROTOCOL, 'fileBaseMainMenu'],

    'activitypub/ap_search': ['activityPubMsgViewer'],
    'activitypub/social_manager': ['activityPubCompose', 'activityPubActorSearch'],
    'activitypub/activity_pub_msg_list': ['activityPubCompose', 'activityPubThread', 'activityPubMsgViewer'],
    'activitypub/activity_pub_msg_viewer': ['activityPubCompose'],
  }),
);
