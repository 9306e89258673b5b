import { visitOf } from '../menus/client.ts';
import type { MciData } from '../menus/menu-module.ts';
import { moment } from '../runtime/moment.ts';
import { achievementFields } from '../stats/achievement-fields.ts';
import { format } from '../text/format.ts';
import { plainText, verbatim } from '../text/styled.ts';
import { UserProperty } from '../users/user-property.ts';
import { labelFocusedItem, requireList } from './forms.ts';
import { ListScreen } from './list-screen.ts';
import { userFields } from './user-fields.ts';

/** The caller's achievements, oldest first, with the details of the one in focus. */
export class AchievementsEarned extends ListScreen {
  protected override readonly formName = 'achievements';

  override async mciReady(mciData: MciData): Promise<void> {
    await super.mciReady(mciData);
    labelFocusedItem(this, this.formName, requireList(this, this.formName, 1));
  }

  protected override async listItems(): Promise<object[]> {
    const { user, board } = this.client;
    const awards = await visitOf(this.client).session.services.achievements.earnedBy(user.userId);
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
