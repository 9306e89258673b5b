import { toError } from '../../base/runtime/errors.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { Session } from '../session/session.ts';
import { hasSecondFactor } from '../users/second-factor.ts';
import type { User } from '../users/user.ts';
import { type CodePrompt, findCodePrompt, plainCodePrompt } from './code-prompt.ts';
import type { SecondFactorGuard } from './login.ts';
import { type GotoOptions, IDLE_FAREWELL, MenuStack } from './menu-stack.ts';
import type { ModuleSource } from './module-source.ts';
import { StandardMenu } from './standard-menu.ts';
import { Visit } from './visit.ts';

const NO_CODE = 'This account needs its code to log in. Goodbye.';

/**
 * The menus of a real call. Between the first factor and the second the session has no user, the only screen
 * is the prompt for the code, and every way off that screen ends the call. So nothing depends on how the
 * board's menus are written.
 */
export class GuardedStack extends MenuStack implements SecondFactorGuard {
  readonly #firstMenu: string;
  #awaited: User | undefined;
  /** The prompt, until a menu has taken its place. It is in no history, so no one goes back to it. */
  #prompt: Visit | undefined;

  constructor(session: Session, modules: ModuleSource, firstMenu: string) {
    super(session, modules, firstMenu);
    this.#firstMenu = firstMenu;
  }

  /** Runs the session, for `user` if a server has checked their first factor. False if they are on another node. */
  run(user?: User): Promise<boolean> {
    if (!user || !hasSecondFactor(user)) return this.session.run(this, user);
    this.#awaited = user;
    return this.session.run(this);
  }

  get awaitedUser(): User | undefined {
    return this.#awaited;
  }

  askForCode(user: User, next: MenuEntry['next']): void {
    this.#awaited = user;
    this.#show(findCodePrompt(this, user, next));
  }

  askAgain(): void {
    if (this.#prompt) this.#show(this.#prompt);
  }

  letIn(): void {
    this.#awaited = undefined;
  }

  override get current(): Visit {
    return this.#prompt && super.current.hasEnded ? this.#prompt : super.current;
  }

  override start(): void {
    if (this.#awaited) this.askForCode(this.#awaited, this.#firstMenu);
    else super.start();
  }

  override idle(): void {
    if (this.current === this.#prompt) this.session.end(IDLE_FAREWELL);
    else super.idle();
  }

  override stop(): void {
    this.#prompt?.end();
    super.stop();
  }

  override async goto(from: Visit, name: string, options?: GotoOptions): Promise<void> {
    if (this.#mayLeave(from)) await super.goto(from, name, options);
  }

  override async next(from: Visit): Promise<void> {
    if (this.#mayLeave(from)) await super.next(from);
  }

  override async back(from: Visit): Promise<void> {
    if (this.#mayLeave(from)) await super.back(from);
  }

  override async reload(from: Visit): Promise<void> {
    if (this.#mayLeave(from)) await super.reload(from);
  }

  override fail(visit: Visit, thrown: unknown): void {
    if (visit.hasEnded || (visit !== this.#prompt && !this.#awaited)) {
      super.fail(visit, thrown);
      return;
    }
    const err = toError(thrown);
    this.session.log.error({ err, menu: visit.name }, `The menu "${visit.name}" failed: ${err.message}`);
    this.session.end('Sorry, the login cannot go on. The reason is in the log of the board.');
  }

  #mayLeave(from: Visit): boolean {
    if (this.#awaited && !from.hasEnded) this.session.end(NO_CODE);
    return !this.#awaited;
  }

  #show({ name, entry }: CodePrompt): void {
    this.current.end();
    if (this.session.hasEnded) return;
    const visit = new Visit(this, name, entry);
    const options = { menuName: name, menuConfig: entry, client: visit.client };
    const module = new StandardMenu({ ...options, extraArgs: {}, lastMenuResult: undefined });
    this.#prompt = visit;
    visit.module = module;
    visit.begin();
    visit.guard(() =>
      visit.hold(async () => {
        await module.enter();
        const hasField = Object.values(module.viewControllers).some(
          (form) => 'token' in form.getFormData().value,
        );
        if (hasField || visit.hasEnded) return;
        this.session.log.warn({ menu: name }, `The menu "${name}" shows no field with the argName "token"`);
        this.#show(plainCodePrompt(entry.next));
      }),
    );
  }
}
