import { availableParallelism, freemem, loadavg, totalmem } from 'node:os';
import { member } from '../../../base/config/tree.ts';
import { tryParseJson } from '../../../base/runtime/json.ts';
import { verbatim } from '../../../base/text/styled.ts';
import type { Caller } from '../../../engine/api.ts';
import { SystemStat } from '../../../engine/stats/system-stat.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import type { Viewpoint } from './look.ts';

const STAT_FIELDS = {
  totalCalls: SystemStat.LoginCount,
  totalPosts: SystemStat.MessageTotalCount,
  totalUsers: SystemStat.TotalUserCount,
  callsToday: SystemStat.LoginsToday,
  postsToday: SystemStat.MessagesToday,
  newUsersToday: SystemStat.NewUsersTodayCount,
  uploadsToday: SystemStat.FileUlTodayCount,
  uploadBytesToday: SystemStat.FileUlTodayBytes,
  downloadsToday: SystemStat.FileDlTodayCount,
  downloadBytesToday: SystemStat.FileDlTodayBytes,
} as const;

function fileBaseFields(stored: unknown): object {
  const totals = tryParseJson(String(stored));
  const total = (name: string): number => Number(member(totals, name) ?? 0);
  return { totalFiles: total('totalFiles'), totalFileBytes: total('totalBytes') };
}

function machineFields(): object {
  const [load = 0] = loadavg();
  return {
    processUptimeSeconds: Math.floor(process.uptime()),
    processMemoryBytes: process.memoryUsage.rss(),
    totalMemoryBytes: totalmem(),
    freeMemoryBytes: freemem(),
    systemAvgLoad: load.toFixed(2),
    systemCurrentLoad: Math.min(100, Math.round((100 * load) / availableParallelism())),
  };
}

/** The board at this moment, for `mainInfoFormat10` and up. It reads memory only. */
export function figuresFor(
  caller: Caller,
  { look, community, context }: Viewpoint,
  lastLoginRealName: string,
): object {
  const { user } = caller;
  const { stats, clock, board } = context;
  const now = clock.now();
  const last = stats.lastLogin;
  const pages = community.chats.pages();
  const page = pages.at(-1);
  return {
    ...Object.fromEntries(Object.entries(STAT_FIELDS).map(([field, name]) => [field, stats.getNumber(name)])),
    ...fileBaseFields(stats.get(SystemStat.FileBaseAreaStats)),
    ...machineFields(),
    ...look.status(caller),
    now: look.dateTime(now, 'nowDateTimeFormat'),
    nowDate: look.date(now),
    nowTime: look.time(now),
    nodeCount: board.callers.size,
    currentUserName: verbatim(user.username),
    currentUserRealName: verbatim(user.getProperty(UserProperty.RealName)),
    newPrivateMail: user.getPropertyAsNumber(UserProperty.NewPrivateMailCount),
    newMessagesAddrTo: user.getPropertyAsNumber(UserProperty.NewAddressedToMessageCount),
    lastLoginUserName: verbatim(last?.userName ?? 'N/A'),
    lastLoginRealName: verbatim(lastLoginRealName),
    lastLoginDate: last ? look.date(last.at) : '',
    lastLoginTime: last ? look.time(last.at) : '',
    lastLogin: last ? look.dateTime(last.at, 'lastLoginDateTimeFormat') : '',
    processBytesIngress: board.callers.traffic.received,
    processBytesEgress: board.callers.traffic.sent,
    pendingPageCount: pages.length,
    pendingPageUser: verbatim(page?.caller.user.username),
    pendingPageNode: page?.caller.node ?? '',
    pendingPageMessage: verbatim(page?.reason),
  };
}
