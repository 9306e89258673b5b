import { verbatim } from '../../../base/text/styled.ts';
import { visitOf } from '../../../engine/menus/client.ts';
import type { FormData } from '../../../engine/menus/form-data.ts';
import { admit, refuseLogin } from '../../../engine/menus/login.ts';
import { type MciData, MenuModule } from '../../../engine/menus/menu-module.ts';
import type { ValidationError } from '../../../engine/menus/validation.ts';
import { SystemEvents } from '../../../engine/session/system-events.ts';
import { AccountError } from '../../../engine/users/account-error.ts';
import { User } from '../../../engine/users/user.ts';
import { AccountStatus, UserProperty } from '../../../engine/users/user-property.ts';
import type { EditTextView } from '../../../screen/views/edit-text-view.ts';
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
export class NewUserApplication extends MenuModule {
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
    const { session } = visitOf(this.client);
    const { users, setup, guard } = session.services;
    if (setup.config.general.closedSystem) return 'This board takes no new users';
    if (!guard.mayApply(session.pass)) return TOO_MANY;
    return (await session.mayBecomeSysop()) || (await users.count()) > 0
      ? undefined
      : 'The sysop has to apply first';
  }

  async #submit(values: FormData['value'], extraArgs: Record<string, unknown>): Promise<void> {
    const visit = visitOf(this.client);
    const outcome = await this.#createUser(values);
    if (!(outcome instanceof User)) return this.#showProblem(outcome);
    this.client.log.info({ username: outcome.username, userId: outcome.userId }, 'New user');
    await visit.session.services.stats.recordNewUser(outcome, { sessionId: visit.session.id });
    visit.session.services.events.publish(SystemEvents.NewUser, () => ({
      user: outcome,
      sessionId: visit.session.id,
    }));
    if (outcome.getPropertyAsNumber(UserProperty.AccountStatus) === AccountStatus.active)
      return admit(visit, outcome);
    const { inactive } = extraArgs;
    return typeof inactive === 'string' && visit.theme.menus.has(inactive)
      ? this.gotoMenu(inactive)
      : refuseLogin(visit, 'inactive');
  }

  /** The new user, or why there is none. A form need not have validators, so all is checked here too. */
  async #createUser(values: FormData['value']): Promise<User | Problem> {
    const { session } = visitOf(this.client);
    const { services } = session;
    const { users, clock, guard } = services;
    const text = (name: string): string => String(values[name] ?? '').trim();
    const password = String(values.password ?? '');
    const refusal = await this.#refusal();
    if (refusal) return { text: refusal };
    if (password !== (values.passwordConfirm ?? password)) return { text: PASSWORD_MISMATCH };
    const properties: Record<string, string> = {
      // Or their first scan would offer the whole message base.
      [UserProperty.NewScanMinTimestamp]: new Date(clock.now()).toISOString(),
    };
    for (const argName of ASKED) {
      const { property, problemWith, store } = DETAILS[argName];
      const typed = text(argName);
      const problem = typed && (await problemWith(typed, { services, user: User.anonymous() }));
      if (problem) return { text: problem, argName };
      properties[property] = store?.(typed) ?? typed;
    }
    try {
      const account = {
        username: text('username'),
        password,
        properties,
        trusted: await session.mayBecomeSysop(),
      };
      const requester = { source: session.pass?.source, hasGone: () => session.hasEnded };
      return (
        (await guard.countApplication(session.pass, () => users.create(account, requester))) ?? {
          text: TOO_MANY,
        }
      );
    } catch (error) {
      if (error instanceof AccountError) return { text: error.message };
      throw error;
    }
  }
}
