import { verbatim } from '../../../base/text/styled.ts';
import { visitOf } from '../../../engine/menus/client.ts';
import type { FormData } from '../../../engine/menus/form-data.ts';
import { type MciData, MenuModule } from '../../../engine/menus/menu-module.ts';
import type { ValidationError } from '../../../engine/menus/validation.ts';
import { applySavedHeight } from '../../../engine/session/saved-height.ts';
import type { Session } from '../../../engine/session/session.ts';
import { labelFocusedItem } from '../../../engine/toolkit/forms.ts';
import { AccountError } from '../../../engine/users/account-error.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import type { InputView } from '../../../screen/views/input-view.ts';
import { ListView } from '../../../screen/views/list-view.ts';
import { DETAILS, PASSWORD_MISMATCH } from './user-details.ts';

const FORM = 'menu';
const VIEW = { theme: 9, password: 10, passwordConfirm: 11, themeInfo: 20, error: 21 } as const;

interface Problem {
  readonly viewId: number;
  readonly text: string;
}

function refuse(problem: string | undefined): void {
  if (problem) throw new Error(problem);
}

/** The caller's details, theme and password. Only what they change is stored, so a form cannot lose the rest. */
export class UserConfig extends MenuModule {
  /** The form's values before the caller touched them. */
  #shown: FormData['value'] = {};

  override menuMethods = {
    validateEmailAvail: async (email: string): Promise<void> => {
      if (email !== this.#shown.email) refuse(await DETAILS.email.problemWith(email.trim(), this.#session));
    },
    validatePassword: async (password: string): Promise<void> => {
      if (password) refuse(await this.#session.services.users.passwordProblem(password));
    },
    validatePassConfirmMatch: (confirmation: string): void => {
      if (confirmation !== this.getView(FORM, VIEW.password)?.getData()) refuse(PASSWORD_MISMATCH);
    },
    viewValidationListener: (error: ValidationError | null): number | undefined =>
      this.#showProblem(error ? { viewId: error.view.id, text: error.friendlyText } : undefined),
    saveChanges: async ({ value }: FormData): Promise<void> => {
      const focusId = this.#showProblem(await this.#save(value));
      if (focusId === undefined) await this.prevMenu();
      else this.viewControllers[FORM]?.switchFocus(focusId);
    },
  };

  override async mciReady(mciData: MciData): Promise<void> {
    const form = await this.prepViewController(FORM, 0, mciData.menu);
    for (const { viewId, property, show } of Object.values(DETAILS)) {
      const stored = this.client.user.getProperty(property) ?? '';
      this.setViewText(FORM, viewId, verbatim(show?.(stored, this.#session) ?? stored));
    }
    this.#listThemes();
    this.#shown = form.getFormData().value;
    form.getFocusedView()?.redraw();
  }

  get #session(): Session {
    return visitOf(this.client).session;
  }

  #listThemes(): void {
    const list = this.getView(FORM, VIEW.theme);
    if (!(list instanceof ListView)) return;
    const { theme, services } = this.#session;
    const themes = services.setup.themes.all.toSorted((a, b) => a.info.name.localeCompare(b.info.name));
    list.setItems(themes.map(({ id, info }) => ({ ...info, text: info.name, data: id })));
    list.setFocusItemIndex(list.items.findIndex(({ data }) => data === theme.id));
    labelFocusedItem(this, FORM, list, VIEW.themeInfo);
  }

  /** Gives the id of the view where the caller can mend it. */
  #showProblem(problem: Problem | undefined): number | undefined {
    this.setViewText(FORM, VIEW.error, verbatim(problem?.text));
    if (problem?.viewId !== VIEW.passwordConfirm) return problem?.viewId;
    for (const id of [VIEW.password, VIEW.passwordConfirm]) this.getView<InputView>(FORM, id)?.clearText();
    return VIEW.password;
  }

  /** Stores nothing if anything is wrong. A form need not have validators, so all is checked here too. */
  async #save(values: FormData['value']): Promise<Problem | undefined> {
    const session = this.#session;
    const changes: Record<string, string> = {};
    const isChanged = (name: string): boolean =>
      values[name] !== undefined && values[name] !== this.#shown[name];
    for (const [name, { viewId, property, problemWith, store }] of Object.entries(DETAILS)) {
      if (!isChanged(name)) continue;
      const typed = String(values[name]).trim();
      const text = typed && (await problemWith(typed, session));
      if (text) return { viewId, text };
      changes[property] = store?.(typed) ?? typed;
    }
    if (isChanged('theme')) changes[UserProperty.ThemeId] = String(values.theme);

    const problem = await this.#changePassword(String(values.password ?? ''), values.passwordConfirm);
    if (problem) return problem;
    await session.user.persistProperties(changes);
    if (UserProperty.TermHeight in changes) applySavedHeight(session);
    session.log.info({ changed: Object.keys(changes) }, 'Saved their settings');
    return undefined;
  }

  async #changePassword(password: string, confirmation: unknown = password): Promise<Problem | undefined> {
    const { user, services, log, pass } = this.#session;
    if (password !== confirmation) return { viewId: VIEW.passwordConfirm, text: PASSWORD_MISMATCH };
    if (!password) return undefined;
    try {
      await services.users.setPassword(user.userId, password, { source: pass?.source });
    } catch (error) {
      if (error instanceof AccountError) return { viewId: VIEW.password, text: error.message };
      throw error;
    }
    log.info({ username: user.username }, 'Changed their password');
    return undefined;
  }
}
