import { moment } from '../../../base/runtime/moment.ts';
import { FIRST_INFO_VIEW, type MciData, requireList, showPagedList } from '../../../engine/api.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';
import { FeatureScreen, userFields } from '../../../engine/for-features.ts';
import { userIdsByName } from '../../../engine/users/rows.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';

const FORM = 'userList';
const LIST_VIEW = 1;

/** Every account, by name. Only the rows near those in sight are ever read. */
export class UserList extends FeatureScreen<FeatureContext> {
  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController(FORM, 0, mciData.menu);
    const list = requireList(this, FORM, LIST_VIEW);
    const userCount = await this.feature.users.count();
    await showPagedList(this.ui, list, {
      length: userCount,
      read: (offset, limit) => this.#read(offset, limit),
    });
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, { userCount });
  }

  async #read(offset: number, limit: number): Promise<object[]> {
    const { users, database } = this.feature;
    const ids = await userIdsByName(database, offset, limit);
    const accounts = await users.byIds(ids);
    const pattern = this.getDateTimeFormat();
    return ids
      .flatMap((id) => accounts.get(id) ?? [])
      .map((user) => {
        const at = Date.parse(user.getProperty(UserProperty.LastLoginTs) ?? '');
        return { ...userFields(user), lastLoginTs: Number.isNaN(at) ? '' : moment(at).format(pattern) };
      });
  }
}
