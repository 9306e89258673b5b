import { moment } from '../../../base/runtime/moment.ts';
import { visitOf } from '../../../engine/menus/client.ts';
import { type MciData, MenuModule } from '../../../engine/menus/menu-module.ts';
import { FIRST_INFO_VIEW, requireList } from '../../../engine/toolkit/forms.ts';
import { PagedSource } from '../../../engine/toolkit/paged-source.ts';
import { userFields } from '../../../engine/toolkit/user-fields.ts';
import { userIdsByName } from '../../../engine/users/rows.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';

const FORM = 'userList';
const LIST_VIEW = 1;
const SMALLEST_PAGE = 50;

/** Every account, by name. Only the rows near those in sight are ever read. */
export class UserList extends MenuModule {
  override async mciReady(mciData: MciData): Promise<void> {
    const visit = visitOf(this.client);
    await this.prepViewController(FORM, 0, mciData.menu);
    const list = requireList(this, FORM, LIST_VIEW);
    const source = new PagedSource({
      length: await visit.session.services.users.count(),
      pageSize: Math.max(SMALLEST_PAGE, list.capacity),
      read: (offset, limit) => this.#read(offset, limit),
      onMiss: (loading) => visit.guard(() => loading.then(() => list.redraw())),
    });
    await source.load(0);
    list.setItemSource(source);
    list.redraw();
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, { userCount: source.length });
  }

  async #read(offset: number, limit: number): Promise<object[]> {
    const { users, storage } = visitOf(this.client).session.services;
    const ids = await userIdsByName(storage.board, offset, limit);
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
