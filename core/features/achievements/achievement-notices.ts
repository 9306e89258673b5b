import { member } from '../../base/config/tree.ts';
import { moment } from '../../base/runtime/moment.ts';
import { format, parseTemplate } from '../../base/text/format.ts';
import { toMarkup } from '../../base/text/markup.ts';
import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Caller } from '../../engine/session/caller.ts';
import type { Interruption } from '../../engine/session/interruption.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { UserAction } from '../../engine/stats/system-stat.ts';
import type { AchievementSet } from './achievement-definitions.ts';
import { achievementFields } from './achievement-fields.ts';
import type { EarnedAchievement } from './achievements.ts';

const PLAIN_LAYOUT = '{title}\n{message}';
const PLAIN_COLOUR = '|07';

/** The pop-up as `viewer`'s theme lays it out and colours it. */
function noticeFor(
  viewer: Caller,
  earned: EarnedAchievement,
  set: AchievementSet,
  scope: 'local' | 'global',
): Interruption {
  const { theme, board } = viewer;
  const definition = set.achievements[earned.tag];
  const level = definition?.match[earned.match];
  const look = theme.customization?.achievements;
  const override = member(member(member(member(look, 'overrides'), earned.tag), 'match'), earned.match);
  const setting = (name: string): string | undefined => {
    const value = member(override, name) ?? member(member(look, 'defaults'), name);
    return typeof value === 'string' ? value : undefined;
  };
  const pattern = level?.dateTimeFormat ?? definition?.dateTimeFormat ?? theme.helpers.getDateTimeFormat();
  const fields = {
    ...achievementFields(earned.user, earned, board.config.general.boardName),
    matchValue: earned.matchValue,
    nodeId: board.callers.ofUser(earned.user.userId)?.node,
    timestamp: moment(earned.at).format(pattern),
  };
  const coloured = (kind: 'title' | 'text' | 'globalText'): string => {
    const base = setting(`${kind}SGR`) ?? PLAIN_COLOUR;
    const parts = parseTemplate(setting(kind) ?? earned[kind] ?? '').map((part) =>
      typeof part === 'string' ? part : `${setting(`${part.path[0]}SGR`) ?? base}${part.source}${base}`,
    );
    return toMarkup(format(base + parts.join(''), fields));
  };
  const values = {
    ...fields,
    title: coloured('title'),
    message: coloured(scope === 'local' ? 'text' : 'globalText'),
  };
  const layout = setting(scope === 'local' ? 'format' : 'globalFormat') ?? PLAIN_LAYOUT;
  const art = { ...set.art, ...definition?.art, ...level?.art };
  const text = [[], ...layout.split(/\r?\n/).map((line) => format(line, values))];
  return { header: art[`${scope}Header`], footer: art[`${scope}Footer`], text };
}

/** Tells the earner, the other callers if there is a text for them, and the mods. */
export function announceAchievement(
  { board, stats, events, log }: FeatureContext,
  set: AchievementSet,
  earned: EarnedAchievement,
): void {
  const { user, tag: achievementTag, points, title, text } = earned;
  const earner = board.callers.ofUser(user.userId);
  log.info({ username: user.username, title }, 'Achievement earned');
  earner?.interrupt(noticeFor(earner, earned, set, 'local'));
  const others = earned.globalText && earner?.isVisible !== false ? board.callers.visible() : [];
  for (const other of others)
    if (other !== earner && other.isAvailable) other.interrupt(noticeFor(other, earned, set, 'global'));
  events.publish(SystemEvents.UserAchievementEarned, () => ({ user, achievementTag, points, title, text }));
  if (!earner) return;
  stats
    .recordUserAction(user, earner.id, UserAction.AchievementEarned, achievementTag)
    .catch((err: unknown) =>
      log.error({ err }, 'Could not record an achievement among the actions of a call'),
    );
}
