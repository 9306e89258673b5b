import { verbatim } from '../../../base/text/styled.ts';
import type { EditTextView, FormData, MciData, ValidationError } from '../../../engine/api.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';
import {
  admitNewUser,
  createAccount,
  FeatureScreen,
  mayApply,
  mayBecomeSysop,
  refuseInactiveUser,
} from '../../../engine/for-features.ts';
import { SystemEvents } from '../../../engine/session/system-events.ts';
import { AccountError } from '../../../engine/users/account-error.ts';
import { User } from '../../../engine/users/user.ts';
import { AccountStatus, UserProperty } from '../../../engine/users/user-property.ts';
import { DETAILS, PASSWORD_MISMATCH } from './user-details.ts';

const VIEW = { username: 1, password: 9, passwordConfirm: 10, error: 11 } as const;
const ASKED = ['realName', 'birthdate', 'sex', 'location', 'affils', 'email', 'web'] as const;
const TOO_MANY = 'Too many applications today';

interface Problem {
  readonly text: string;
  /** Of the field where the caller can mend it, if that is not the first. */
  readonly argName?: string;
}

/** The new user application. */
export class NewUserApplication extends FeatureScreen<FeatureContext> {
  override menuMethods = {
    validatePassConfirmMatch: (confirmation: string): void => {
      if (confirmation !== this.#field(VIEW.password)?.getData()) throw new Error(PASSWORD_MISMATCH);
    },
    viewValidationListener: (error: ValidationError | null): number | undefined => this.#showFault(error),
    submitApplication: (formData: FormData, extraArgs: Record<string, unknown>): Promise<void> =>
      this.#submit(formData.value, extraArgs),
  };

  override async mciReady(mciData: MciData): Promise<void> {
    await this.standardMCIReadyHandler(mciData);
    await this.validateMCIByViewIds('menu', Object.values(VIEW));
    // Said at once, before the caller has filled in a form for nothing.
    this.#say(await this.#refusal());
  }

  #field(id: number): EditTextView | undefined {
    return this.getView<EditTextView>('menu', id);
  }

  #say(message: string | undefined): void {
    this.setViewText('menu', VIEW.error, verbatim(message));
  }

  #showFault(error: ValidationError | null): number | undefined {
    this.#say(error?.friendlyText);
    if (!error) return undefined;
    this.#field(error.view.id)?.clearText?.();
    if (error.view.id !== VIEW.passwordConfirm) return undefined;
    this.#field(VIEW.password)?.clearText();
    return VIEW.password;
  }

  #showProblem({ text, argName }: Problem): void {
    const form = this.viewControllers.menu;
    const field = form?.getViewsByMciCode(['ET', 'ME']).find((view) => view.submitArgName === argName);
    this.#say(text);
    form?.switchFocus(argName && field ? field.id : VIEW.username);
  }

  async #refusal(): Promise<string | undefined> {
    const { caller } = this;
    if (this.board.config.general.closedSystem) return 'This board takes no new users';
    if (!mayApply(caller)) return TOO_MANY;
    return (await mayBecomeSysop(caller)) || (await this.feature.users.count()) > 0
      ? undefined
      : 'The sysop has to apply first';
  }

  async #submit(values: FormData['value'], extraArgs: Record<string, unknown>): Promise<void> {
    const outcome = await this.#createUser(values);
    if (!(outcome instanceof User)) return this.#showProblem(outcome);
    this.client.log.info({ username: outcome.username, userId: outcome.userId }, 'New user');
    await this.feature.stats.recordNewUser(outcome, { sessionId: this.caller.id });
    this.feature.events.publish(SystemEvents.NewUser, () => ({
      user: outcome,
      sessionId: this.caller.id,
    }));
    if (outcome.getPropertyAsNumber(UserProperty.AccountStatus) === AccountStatus.active)
      return admitNewUser(this.client, outcome);
    const { inactive } = extraArgs;
    return typeof inactive === 'string' && this.ui.hasMenu(inactive)
      ? this.gotoMenu(inactive)
      : refuseInactiveUser(this.client);
  }

  /** The new user, or why there is none. A form need not have validators, so all is checked here too. */
  async #createUser(values: FormData['value']): Promise<User | Problem> {
    const text = (name: string): string => String(values[name] ?? '').trim();
    const password = String(values.password ?? '');
    const refusal = await this.#refusal();
    if (refusal) return { text: refusal };
    if (password !== (values.passwordConfirm ?? password)) return { text: PASSWORD_MISMATCH };
    const properties: Record<string, string> = {
      // Or their first scan would offer the whole message base.
      [UserProperty.NewScanMinTimestamp]: new Date(this.board.now()).toISOString(),
    };
    for (const argName of ASKED) {
      const { property, problemWith, store } = DETAILS[argName];
      const typed = text(argName);
      const problem = typed && (await problemWith(typed, this.feature, User.anonymous()));
      if (problem) return { text: problem, argName };
      properties[property] = store?.(typed) ?? typed;
    }
    try {
      const application = { username: text('username'), password, properties };
      return (await createAccount(this.caller, application)) ?? { text: TOO_MANY };
    } catch (error) {
      if (error instanceof AccountError) return { text: error.message };
      throw error;
    }
  }
}
