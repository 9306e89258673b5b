import { moment } from '../../../base/runtime/moment.ts';
import { format } from '../../../base/text/format.ts';
import { plainText, verbatim } from '../../../base/text/styled.ts';
import { ListScreen, labelFocusedItem, type MciData, requireList } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { userFields } from '../../../engine/for-features.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import { achievementFields } from '../achievement-fields.ts';
import type { Achievements } from '../achievements.ts';

/** The caller's achievements, oldest first, with the details of the one in focus. */
export class AchievementsEarned extends ListScreen {
  readonly #achievements: Achievements;

  constructor(options: BuiltInOptions<Achievements>) {
    super(options);
    this.#achievements = options.feature;
  }

  protected override readonly formName = 'achievements';

  override async mciReady(mciData: MciData): Promise<void> {
    await super.mciReady(mciData);
    labelFocusedItem(this, this.formName, requireList(this, this.formName, 1));
  }

  protected override async listItems(): Promise<object[]> {
    const { user, board } = this.client;
    const awards = await this.#achievements.earnedBy(user.userId);
    return awards.toReversed().map((award) => {
      const fields = achievementFields(user, award, board.config.general.boardName);
      const filled = (template: string): object => verbatim(plainText(format(template, fields)));
      return {
        ...userFields(user),
        achievementTag: award.tag,
        title: filled(award.title),
        text: filled(award.text),
        points: award.points,
        ts: moment(award.at).format(this.getDateTimeFormat()),
        totalCount: user.getPropertyAsNumber(UserProperty.AchievementTotalCount),
        totalPoints: user.getPropertyAsNumber(UserProperty.AchievementTotalPoints),
      };
    });
  }
}
