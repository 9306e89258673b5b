import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Database } from '../../base/storage/database.ts';
import type { Stats, UserStatChange } from '../../engine/stats/stats.ts';
import { addToProperty } from '../../engine/users/properties.ts';
import type { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import type { AchievementDefinition, AchievementLevel, AchievementSet } from './achievement-definitions.ts';

/** `title` and `text` are as the sysop wrote them: whoever shows them fills in `{userName}` and the rest. */
export interface Award {
  readonly tag: string;
  /** The level's key in `match`. */
  readonly match: number;
  /** The same number, under the name that texts use. */
  readonly achievedValue: number;
  readonly title: string;
  readonly text: string;
  readonly points: number;
  readonly at: number;
}

export interface EarnedAchievement extends Award {
  readonly user: User;
  /** For the other callers. */
  readonly globalText: string | undefined;
  /** The figure that reached the level. */
  readonly matchValue: number;
}

export interface AchievementsOptions {
  readonly database: Database;
  readonly clock: Clock;
  readonly stats: Stats;
  readonly log: Log;
  /** Asked each time, as the file can be reloaded. */
  readonly definitions: () => AchievementSet;
  onEarned(earned: EarnedAchievement): void;
}

/** Lowest first. */
function levelsReached(
  { match, retroactive }: AchievementDefinition,
  value: number,
): [number, AchievementLevel][] {
  const reached = Object.entries(match)
    .map(([key, level]): [number, AchievementLevel] => [Number(key), level])
    .filter(([threshold]) => value >= threshold)
    .sort(([a], [b]) => a - b);
  return retroactive ? reached : reached.slice(-1);
}

/** Awards achievements as users' statistics change. */
export class Achievements {
  readonly #options: AchievementsOptions;

  constructor(options: AchievementsOptions) {
    this.#options = options;
    options.stats.onUserStat((change) => this.#consider(change));
  }

  /** Newest first. */
  earnedBy(userId: number): Promise<Award[]> {
    return this.#options.database.all(
      `SELECT tag, threshold AS match, threshold AS achievedValue, title, text, points, at
       FROM user_achievements WHERE user_id = ? ORDER BY at DESC, id DESC`,
      [userId],
    );
  }

  async #consider({ user, name, value, incrementBy }: UserStatChange): Promise<void> {
    const { enabled, achievements } = this.#options.definitions();
    if (!enabled) return;
    for (const [tag, definition] of Object.entries(achievements)) {
      if (definition.statName !== name || !definition.enabled) continue;
      const matchValue = definition.type === 'userStatInc' ? incrementBy : value;
      if (typeof matchValue !== 'number') continue;
      const reached = levelsReached(definition, matchValue);
      if (reached.length === 0) continue;

      const held = await this.#levelsHeld(user.userId, tag);
      for (const [match, { title, text, globalText, points }] of reached) {
        if (held.has(match)) continue;
        const at = this.#options.clock.now();
        await this.#award({
          user,
          tag,
          match,
          achievedValue: match,
          matchValue,
          title,
          text,
          globalText,
          points,
          at,
        });
      }
    }
  }

  async #levelsHeld(userId: number, tag: string): Promise<Set<number>> {
    const rows = await this.#options.database.all<{ threshold: number }>(
      'SELECT threshold FROM user_achievements WHERE user_id = ? AND tag = ?',
      [userId, tag],
    );
    return new Set(rows.map(({ threshold }) => threshold));
  }

  async #award(earned: EarnedAchievement): Promise<void> {
    const { user, tag, match, title, text, points, at } = earned;
    const totals = await this.#options.database.transaction(async (transaction) => {
      const { changes } = await transaction.run(
        `INSERT INTO user_achievements (user_id, tag, threshold, title, text, points, at)
         VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`,
        [user.userId, tag, match, title, text, points, at],
      );
      if (changes === 0) return undefined;
      const { AchievementTotalCount: count, AchievementTotalPoints: score } = UserProperty;
      return {
        [count]: await addToProperty(transaction, user.userId, count, 1),
        [score]: await addToProperty(transaction, user.userId, score, points),
      };
    });
    if (!totals) return;
    Object.assign(user.properties, totals);
    try {
      this.#options.onEarned(earned);
    } catch (err) {
      this.#options.log.error({ err, userId: user.userId, tag }, 'An achievement could not be announced');
    }
  }
}
