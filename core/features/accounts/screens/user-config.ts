import { verbatim } from '../../../base/text/styled.ts';
import {
  type FormData,
  ListView,
  labelFocusedItem,
  type MciData,
  type ValidationError,
} from '../../../engine/api.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';
import {
  changeOwnPassword,
  FeatureScreen,
  type InputView,
  resizeToSavedHeight,
  themesOpenTo,
} from '../../../engine/for-features.ts';
import { AccountError } from '../../../engine/users/account-error.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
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
export class UserConfig extends FeatureScreen<FeatureContext> {
  /** The form's values before the caller touched them. */
  #shown: FormData['value'] = {};

  override menuMethods = {
    validateEmailAvail: async (email: string): Promise<void> => {
      if (email !== this.#shown.email)
        refuse(await DETAILS.email.problemWith(email.trim(), this.feature, this.caller.user));
    },
    validatePassword: async (password: string): Promise<void> => {
      if (password) refuse(await this.feature.users.passwordProblem(password));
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
      this.setViewText(FORM, viewId, verbatim(show?.(stored, this.caller) ?? stored));
    }
    this.#listThemes();
    this.#shown = form.getFormData().value;
    form.getFocusedView()?.redraw();
  }

  #listThemes(): void {
    const list = this.getView(FORM, VIEW.theme);
    if (!(list instanceof ListView)) return;
    const { theme } = this.caller;
    const themes = themesOpenTo(this.caller).toSorted((a, b) => a.info.name.localeCompare(b.info.name));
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
    const { caller } = this;
    const changes: Record<string, string> = {};
    const isChanged = (name: string): boolean =>
      values[name] !== undefined && values[name] !== this.#shown[name];
    for (const [name, { viewId, property, problemWith, store }] of Object.entries(DETAILS)) {
      if (!isChanged(name)) continue;
      const typed = String(values[name]).trim();
      const text = typed && (await problemWith(typed, this.feature, caller.user));
      if (text) return { viewId, text };
      changes[property] = store?.(typed) ?? typed;
    }
    if (isChanged('theme')) changes[UserProperty.ThemeId] = String(values.theme);

    const problem = await this.#changePassword(String(values.password ?? ''), values.passwordConfirm);
    if (problem) return problem;
    await caller.user.persistProperties(changes);
    if (UserProperty.TermHeight in changes) resizeToSavedHeight(caller);
    caller.log.info({ changed: Object.keys(changes) }, 'Saved their settings');
    return undefined;
  }

  async #changePassword(password: string, confirmation: unknown = password): Promise<Problem | undefined> {
    const { user, log } = this.caller;
    if (password !== confirmation) return { viewId: VIEW.passwordConfirm, text: PASSWORD_MISMATCH };
    if (!password) return undefined;
    try {
      await changeOwnPassword(this.caller, password);
    } catch (error) {
      if (error instanceof AccountError) return { viewId: VIEW.password, text: error.message };
      throw error;
    }
    log.info({ username: user.username }, 'Changed their password');
    return undefined;
  }
}
