// These names are ENiGMA½'s, because mods and menus rely on them.

export const SystemStat = {
  FileBaseAreaStats: 'file_base_area_stats',
  FileDlTodayBytes: 'dl_today_bytes',
  FileDlTodayCount: 'dl_today_count',
  FileDlTotalBytes: 'dl_total_bytes',
  FileDlTotalCount: 'dl_total_count',
  FileUlTodayBytes: 'ul_today_bytes',
  FileUlTodayCount: 'ul_today_count',
  FileUlTotalBytes: 'ul_total_bytes',
  FileUlTotalCount: 'ul_total_count',
  LoginCount: 'login_count',
  LoginsToday: 'logins_today',
  MessagesToday: 'message_post_today',
  MessageTotalCount: 'message_post_total_count',
  NewUsersTodayCount: 'user_new_today_count',
  NextRandomRumor: 'random_rumor',
  SysOpAffiliations: 'sysop_affiliation',
  SysOpEmailAddress: 'sysop_email_address',
  SysOpLocation: 'sysop_location',
  SysOpRealName: 'sysop_real_name',
  SysOpSex: 'sysop_sex',
  SysOpUsername: 'sysop_username',
  TotalUserCount: 'user_total_count',
} as const;

/** The counters that start from 0 each day. */
export const DAILY_STATS: ReadonlySet<string> = new Set([
  SystemStat.FileDlTodayBytes,
  SystemStat.FileDlTodayCount,
  SystemStat.FileUlTodayBytes,
  SystemStat.FileUlTodayCount,
  SystemStat.LoginsToday,
  SystemStat.MessagesToday,
  SystemStat.NewUsersTodayCount,
]);

export const SystemLogName = { UserAddedRumorz: 'system_rumorz' } as const;

/** What a caller did in a session. A theme's `actionIndicators` names these in camel case. */
export const UserAction = {
  AchievementEarned: 'achievement_earned',
  DlFiles: 'dl_files',
  NewUser: 'new_user',
  PostMessage: 'post_msg',
  RunDoor: 'run_door',
  SendMail: 'send_mail',
  SendNodeMsg: 'send_node_msg',
  UlFiles: 'ul_files',
} as const;
