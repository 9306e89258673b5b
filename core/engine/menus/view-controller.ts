import { EventEmitter } from 'node:events';
import type { Callback } from '../../base/runtime/callbacks.ts';
import type { MciMap } from '../../screen/art/mci.ts';
import type { Key, KeyPress } from '../../screen/terminal/key-decoder.ts';
import type { View } from '../../screen/views/view.ts';
import { createView, mciKeyOf } from '../../screen/views/view-kinds.ts';
import type { ActionKey, FormLayout } from '../config/menu-schema.ts';
import { selectLayout } from '../themes/theme-merge.ts';
import { findPrompt } from '../themes/themes.ts';
import { runAction } from './actions.ts';
import { chooseSpec } from './asset-spec.ts';
import { type Client, visitOf } from './client.ts';
import { type FormData, findHandler } from './form-data.ts';
import { NavigationError } from './navigation-error.ts';
import { showRefusal, validateView } from './validation.ts';
import { type FormSetup, setUpViews } from './view-setup.ts';
import type { Visit } from './visit.ts';

export interface ViewControllerOptions {
  readonly client: Client;
  readonly formId?: number;
  /** Shows its views but takes no keys. */
  readonly noInput?: boolean;
}

export interface LoadFormOptions {
  readonly mciMap: MciMap | undefined;
  readonly formId?: number;
}

export interface LoadPromptOptions {
  readonly mciMap: MciMap;
  /** The menu's own prompt, unless given. */
  readonly config?: FormLayout | undefined;
  /** Called after each answer has been handled. */
  readonly submitNotify?: (() => void) | undefined;
}

type Action = Pick<ActionKey, 'action' | 'extraArgs'>;

/** While a module's method runs, calls of others are dropped; but not for ever, because some mods never call back. */
const MAX_ACTION_LOCK_MS = 5000;

/**
 * One form: its views, their focus, and what its keys and its submission do.
 *
 * Events: `submit` (the form's data), `leave` and `return` (a view, as it loses and gains the focus).
 */
export class ViewController extends EventEmitter {
  readonly client: Client;
  readonly formId: number;
  readonly #visit: Visit;
  readonly #takesInput: boolean;
  readonly #views = new Map<number, View>();
  #layout: FormLayout = {};
  #setup: FormSetup | undefined;
  #findAction: (formData: FormData) => Action | undefined = () => undefined;
  #submitNotify: (() => void) | undefined;
  #focused: View | undefined;
  #actionStartedAt: number | undefined;
  #hideRefusal: (() => void) | undefined;

  constructor({ client, formId = 0, noInput = false }: ViewControllerOptions) {
    super();
    this.client = client;
    this.formId = formId;
    this.#visit = visitOf(client);
    this.#takesInput = !noInput;
  }

  /** Creates the views of some art, set up by the menu's `form` block. */
  loadFromMenuConfig({ mciMap = {}, formId = this.formId }: LoadFormOptions, cb?: Callback): Promise<void> {
    const load = async (): Promise<void> => {
      const layout = selectLayout(this.#visit.menuConfig, formId, mciKeyOf(Object.values(mciMap))) ?? {};
      this.#findAction = (formData) => findHandler(layout.submit, formData);
      this.#load(mciMap, layout);
    };
    return this.#visit.answer(load(), cb);
  }

  /** Creates the views of a prompt. Its answer goes to the menu's handlers. */
  loadFromPromptConfig({ mciMap, config, submitNotify }: LoadPromptOptions, cb?: Callback): Promise<void> {
    const load = async (): Promise<void> => {
      const menu = this.#visit.menuConfig;
      const submit = menu.submit ?? selectLayout(menu, this.formId, '')?.submit;
      this.#findAction = (formData) => (menu.action ? (menu as Action) : findHandler(submit, formData));
      this.#submitNotify = submitNotify;
      this.#load(mciMap, config ?? findPrompt(this.#visit.theme, menu.prompt ?? '') ?? {});
    };
    return this.#visit.answer(load(), cb);
  }

  getView<Kind extends View = View>(id: number | string): Kind | undefined {
    return this.#views.get(Number(id)) as Kind | undefined;
  }

  hasView(id: number | string): boolean {
    return this.#views.has(Number(id));
  }

  getViewsByMciCode(codes: string | readonly string[]): View[] {
    return [...this.#views.values()].filter((view) => [codes].flat().includes(view.mciCode));
  }

  getFocusedView(): View | undefined {
    return this.#focused;
  }

  getFormData(key?: Key): FormData {
    const value: Record<string, unknown> = {};
    for (const view of this.#views.values()) {
      const data = view.acceptsInput && !view.omitFromSubmission ? view.getData() : undefined;
      if (data !== undefined) value[view.submitArgName ?? view.id] = data;
    }
    return { id: this.formId, submitId: this.#focused?.id, value, ...(key && { key }) };
  }

  /** False puts the form away: it takes no keys, and listeners on its views are removed. */
  setFocus(hasFocus: boolean): void {
    if (hasFocus) this.attachClientEvents();
    else this.detachClientEvents();
    this.#focused?.setFocus(hasFocus);
  }

  /** Takes no keys until `setFocus(true)`, but keeps the listeners on its views. */
  suspend(): void {
    this.#dropRefusal();
    this.#visit.keys.removeForm(this);
    this.#focused?.setFocus(false);
  }

  attachClientEvents(): void {
    if (this.#takesInput) this.#visit.keys.addForm(this);
    for (const view of this.#views.values()) view.start();
  }

  detachClientEvents(): void {
    this.#dropRefusal();
    this.#visit.keys.removeForm(this);
    for (const view of this.#views.values()) {
      // Most have none, and Node would give each a new table for the collector to keep.
      if (view.eventNames().length > 0) view.removeAllListeners();
      view.stop();
    }
  }

  /** Moves the focus, whether or not the view that has it is valid. */
  switchFocus(id: number): void {
    const [from, to] = [this.#focused, this.getView(id)];
    if (!to?.acceptsFocus) return;
    this.#dropRefusal();
    this.attachClientEvents();
    if (from && from !== to) {
      this.emit('leave', from);
      from.setFocus(false);
    }
    this.#focused = to;
    this.emit('return', to);
    to.setFocus(true);
  }

  resetInitialFocus(): void {
    const first = [this.#setup?.firstFocusId, 1].find((id) => id && this.getView(id)?.acceptsFocus);
    const id = first ?? this.#focusOrder()[0]?.id;
    if (id !== undefined) this.switchFocus(id);
  }

  nextFocus(): void {
    this.#stepFocus(1);
  }

  redrawAll(): void {
    for (const view of this.#views.values()) view.redraw();
  }

  submitForm(key?: Key): void {
    const formData = this.getFormData(key);
    this.emit('submit', formData);
    const action = this.#findAction(formData);
    if (action) this.#perform(action, formData, this.#submitNotify);
    else this.#submitNotify?.();
  }

  /** @internal */
  takeKey({ ch, key }: KeyPress): boolean {
    const pressed = key?.name ?? ch;
    const actionKey = this.#layout.actionKeys?.findLast(({ keys }) =>
      keys.some((name) => String(name) === pressed),
    );
    if (actionKey?.viewId !== undefined) {
      this.#whenValid(() => {
        this.switchFocus(Number(actionKey.viewId));
        this.submitForm(key);
      });
    } else if (actionKey) this.#perform(actionKey, { ch, ...this.getFormData(key) });
    else if (this.#focused?.acceptsInput) this.#passToView(this.#focused, ch, key);
    return actionKey !== undefined;
  }

  #load(mciMap: MciMap, layout: FormLayout): void {
    for (const view of this.#views.values()) view.stop();
    this.#views.clear();
    this.#focused = undefined;
    // Sorted by id, which is the order of drawing and of the Tab key. Of two codes with one id, the first counts.
    for (const entry of Object.values(mciMap).sort((a, b) => a.id - b.id)) {
      const view = this.#views.has(entry.id) ? undefined : createView(this.#visit, entry);
      if (view) this.#views.set(view.id, view);
    }
    this.#layout = layout;
    this.#setup = setUpViews(this.#visit, this.#views, layout);
    this.redrawAll();
    for (const view of this.#views.values()) view.start();
    if (!this.#takesInput) return;
    // A form with nothing to press takes no keys, so that keys typed ahead wait for one that has.
    if (layout.actionKeys?.length) this.attachClientEvents();
    this.resetInitialFocus();
  }

  #passToView(view: View, ch: string | undefined, key: Key | undefined): void {
    const action = view.onKeyPress(ch, key);
    if (action === 'accept' && view.submit) this.#whenValid(() => this.submitForm(key));
    else if (action) this.#stepFocus(action === 'previous' ? -1 : 1);
  }

  #focusOrder(): View[] {
    return [...this.#views.values()].filter((view) => view.acceptsFocus);
  }

  #stepFocus(step: 1 | -1): void {
    const order = this.#focusOrder();
    const index = (this.#focused ? order.indexOf(this.#focused) : -1) + step;
    // Wrapping backwards would reach the submit button past every validator.
    if (index < 0 && this.#setup?.validators.size) return;
    const target = order.at(index % order.length);
    if (!target || target === this.#focused) return;
    // An empty field does not keep the caller from going back to an earlier one.
    if (step < 0 && this.#focused?.getData() === '') this.switchFocus(target.id);
    else this.#whenValid(() => this.switchFocus(target.id));
  }

  #whenValid(proceed: () => void): void {
    const visit = this.#visit;
    const view = this.#focused;
    const spec = view && this.#setup?.validators.get(view.id);
    if (!view || spec === undefined) return proceed();
    visit.guard(() =>
      visit.hold(async () => {
        const verdict = await validateView(visit, view, spec);
        if (visit.hasEnded) return;
        this.#dropRefusal();
        if (verdict.isValid) return proceed();
        this.switchFocus(verdict.focusId);
        if (verdict.message) this.#hideRefusal = showRefusal(visit, view, verdict.message);
      }),
    );
  }

  #dropRefusal(): void {
    this.#hideRefusal?.();
    this.#hideRefusal = undefined;
  }

  #perform({ action, extraArgs }: Action, formData: FormData, done?: () => void): void {
    const visit = this.#visit;
    const { session } = visit;
    const now = session.services.clock.elapsed();
    const spec = chooseSpec(action, 'action', session);
    if (spec === undefined) return done?.();
    const isLocked = this.#actionStartedAt !== undefined && now - this.#actionStartedAt < MAX_ACTION_LOCK_MS;
    if (isLocked && spec.startsWith('@method:')) return;
    this.#actionStartedAt = now;
    this.#dropRefusal();
    visit.guard(() =>
      visit.hold(async () => {
        try {
          await runAction(visit, spec, formData, extraArgs);
        } catch (error) {
          // A refused move leaves the caller here, which will not do once the menu has put its forms away.
          if (!(error instanceof NavigationError) || !visit.keys.hasTakers) throw error;
          session.log[error.fault === 'unknownMenu' ? 'error' : 'debug']({ menu: visit.name }, error.message);
        }
        this.#actionStartedAt = undefined;
        done?.();
      }),
    );
  }
}
