import type { Callback, ForeignFunction } from '../../base/runtime/callbacks.ts';
import type { Timer } from '../../base/runtime/clock.ts';
import { format } from '../../base/text/format.ts';
import type { MciMap } from '../../screen/art/mci.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import { MultiLineView } from '../../screen/views/multi-line/multi-line-view.ts';
import { TextView } from '../../screen/views/text-view.ts';
import { TickerView } from '../../screen/views/ticker/ticker-view.ts';
import type { View } from '../../screen/views/view.ts';
import { showPredefined } from '../../screen/views/view-kinds.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { FormatLength } from '../themes/themes.ts';
import { type Client, visitOf } from './client.ts';
import { type ConfigFields, requireConfigFields } from './config-fields.ts';
import type { FormData } from './form-data.ts';
import { showInterruptions } from './interruptions.ts';
import { runLifecycle } from './lifecycle.ts';
import type { GotoOptions } from './menu-stack.ts';
import { type Position, pause, pausePromptName } from './pause.ts';
import { type PromptOptions, type PromptRequest, showPrompt } from './prompt.ts';
import { type ArtOptions, showArt } from './show-art.ts';
import { ViewController } from './view-controller.ts';
import type { Visit } from './visit.ts';

export interface MenuModuleOptions {
  readonly menuName: string;
  /** The menu's entry, with the caller's theme applied. A mod gets a copy of its own. */
  readonly menuConfig: MenuEntry;
  readonly client: Client;
  readonly extraArgs: unknown;
  /** What the menu that the caller came back from gave as its result. */
  readonly lastMenuResult: unknown;
}

/** The MCI codes of the menu's art and of its prompt's. */
export interface MciData {
  menu?: MciMap;
  prompt?: MciMap;
}

export interface ShownArt {
  readonly mciMap: MciMap;
  readonly height: number;
}

/** Where callback style lets the options be left out, sorts out which argument is which. */
function optionsAndCallback<Options extends object, T>(
  options: Options | Callback<T> | null | undefined,
  cb: Callback<T> | undefined,
): [Partial<Options>, Callback<T> | undefined] {
  return typeof options === 'function' ? [{}, options as Callback<T>] : [options ?? {}, cb];
}

/**
 * The code behind a menu. Hooks may be async or take a callback, and every method that takes time returns a
 * promise, or calls a callback if it is given one last.
 */
export class MenuModule {
  readonly menuName: string;
  menuConfig: MenuEntry;
  readonly client: Client;
  /** What `@method:name` calls: `(formData, extraArgs)`, or `(value)` for a validator. */
  menuMethods: Record<string, ForeignFunction> = {};
  /** This menu's forms, by the names that the module gave them. */
  viewControllers: Record<string, ViewController> = {};
  /** Whether `beforeArt` clears the screen. */
  cls: boolean;
  submitFormData: FormData | undefined;
  readonly #visit: Visit;

  constructor({ menuName, menuConfig, client }: MenuModuleOptions) {
    this.#visit = visitOf(client);
    this.menuName = menuName;
    this.menuConfig = menuConfig;
    this.client = client;
    this.cls = menuConfig.config.cls ?? this.#visit.session.services.setup.config.menus.cls;
  }

  // Hooks

  enter(): void | Promise<void> {
    return this.initSequence();
  }

  /** Clears, draws art and prompt, calls `mciReady`, pauses, and moves on if there is no form or prompt. */
  initSequence(): void | Promise<void> {
    const visit = this.#visit;
    return visit
      .hold(() => runLifecycle(visit, this))
      .catch((error: unknown) => visit.stack.fail(visit, error));
  }

  displayQueuedInterruptions(...[cb]: [cb?: Callback]): void | Promise<void> {
    return this.#visit.answer(showInterruptions(this.#visit), cb);
  }

  beforeArt(...[cb]: [cb?: Callback]): void | Promise<void> {
    if (this.cls) this.#visit.screen.clear();
    cb?.(null);
  }

  /** The art is on the screen. Nothing creates its views unless this does. */
  mciReady(_mciData: MciData, ...[cb]: [cb?: Callback]): void | Promise<void> {
    cb?.(null);
  }

  finishedLoading(): void | Promise<void> {}

  /** Runs once, also when the caller hangs up. */
  leave(): void | Promise<void> {
    this.detachViewControllers();
  }

  /** Kept while the caller is on a later menu, and given to `restoreSavedState` of a new instance. */
  getSaveState(): unknown {
    return undefined;
  }

  restoreSavedState(_state: unknown): void {}

  /** Becomes the `lastMenuResult` of the menu that the caller goes back to. */
  getMenuResult(): unknown {
    return this.submitFormData;
  }

  // Moving between menus

  gotoMenu(name: string, options?: GotoOptions | Callback, cb?: Callback): Promise<void> {
    return this.client.menuStack.goto(name, options, cb);
  }

  nextMenu(cb?: Callback): Promise<void> {
    return this.client.menuStack.next(cb);
  }

  prevMenu(cb?: Callback): Promise<void> {
    return this.client.menuStack.prev(cb);
  }

  haveNext(): boolean {
    return this.menuConfig.next !== undefined;
  }

  /** Builds this menu afresh. */
  reload(cb?: Callback): Promise<void> {
    return this.#visit.answer(this.#visit.stack.reload(this.#visit), cb);
  }

  // Art and pauses

  displayAsset(
    art: unknown,
    options?: ArtOptions | Callback<ShownArt>,
    cb?: Callback<ShownArt>,
  ): Promise<ShownArt> {
    const [given, callback] = optionsAndCallback<ArtOptions, ShownArt>(options, cb);
    const { font, encodedAs } = this.menuConfig.config;
    return this.#visit.answer<ShownArt>(showArt(this.#visit, art, { font, encodedAs, ...given }), callback);
  }

  /** Shows the pause prompt and waits for a key. */
  pausePrompt(position?: Position | Callback | null, cb?: Callback): Promise<void> {
    const [given, callback] = optionsAndCallback<Position, void>(position, cb);
    const { config } = this.menuConfig;
    const pausing = pause(this.#visit, pausePromptName(config, 'end'), { ...given, ...config.pausePosition });
    return this.#visit.answer(
      pausing.then(() => {}),
      callback,
    );
  }

  /** Waits for one key, without a prompt. */
  readKey(): Promise<KeyPress> {
    return this.#visit.readKey();
  }

  /** Runs `action` later, unless the caller has left the menu by then. */
  setTimer(delayMs: number, action: () => unknown): Timer {
    return this.#visit.after(delayMs, action);
  }

  // Forms and views

  /** Creates the forms `menu` and `prompt`, as a menu without a module does. */
  standardMCIReadyHandler({ menu, prompt }: MciData, cb?: Callback): Promise<void> {
    const { client } = this;
    const load = async (): Promise<void> => {
      // A form's action keys work even when its art is missing, or the caller would have no way out.
      if (menu || this.menuConfig.form) {
        await this.addViewController('menu', new ViewController({ client })).loadFromMenuConfig({
          mciMap: menu,
        });
      }
      if (prompt) {
        await this.addViewController('prompt', new ViewController({ client })).loadFromPromptConfig({
          mciMap: prompt,
        });
      }
    };
    return this.#visit.answer(load(), cb);
  }

  /** Creates the form `name` from `form.<formId>`. If it exists already, it gets the focus back. */
  prepViewController(
    name: string,
    formId: number,
    mciMap: MciMap | undefined,
    cb?: (error: Error | null | undefined, form?: ViewController, wasCreated?: boolean) => void,
  ): Promise<ViewController> {
    const existing = this.viewControllers[name];
    const prepare = async (): Promise<ViewController> => {
      const form =
        existing ?? this.addViewController(name, new ViewController({ client: this.client, formId }));
      if (!existing) await form.loadFromMenuConfig({ mciMap, formId });
      else {
        form.redrawAll();
        form.setFocus(true);
      }
      return form;
    };
    return this.#visit.answer(prepare(), cb && ((error, form) => cb(error, form, !existing)));
  }

  /** Shows the art that `config.art.<name>` names, then does as `prepViewController`. */
  prepViewControllerWithArt(
    name: string,
    formId: number,
    options: ArtOptions = {},
    cb?: (error: Error | null | undefined, form?: ViewController, wasCreated?: boolean) => void,
  ): Promise<ViewController> {
    const isNew = !this.viewControllers[name];
    const prepare = async (): Promise<ViewController> => {
      const art = (this.menuConfig.config.art as Readonly<Record<string, unknown>> | undefined)?.[name];
      if (art === undefined) throw new Error(`The menu's config.art has no "${name}"`);
      return this.prepViewController(name, formId, (await this.displayAsset(art, options)).mciMap);
    };
    return this.#visit.answer(this.#visit.hold(prepare), cb && ((error, form) => cb(error, form, isNew)));
  }

  /** As `prepViewControllerWithArt`, without the line end that closes the art. */
  displayArtAndPrepViewController(
    name: string,
    formId: number,
    options: ArtOptions = {},
    cb?: Callback,
  ): Promise<void> {
    const preparing = this.prepViewControllerWithArt(name, formId, { trailingLF: false, ...options });
    return this.#visit.answer(
      preparing.then(() => {}),
      cb,
    );
  }

  /** Shows a prompt as the form `formName`, and resolves once it is drawn. The answer goes to `form.<formId>.submit`. */
  promptForInput(
    request: PromptRequest,
    options?: PromptOptions | Callback<ShownArt>,
    cb?: Callback<ShownArt>,
  ): Promise<ShownArt> {
    const [given, callback] = optionsAndCallback<PromptOptions, ShownArt>(options, cb);
    return this.#visit.answer(showPrompt(this.#visit, this, request, given), callback);
  }

  addViewController(name: string, form: ViewController): ViewController {
    this.removeViewController(name);
    this.viewControllers[name] = form;
    return form;
  }

  removeViewController(name: string): void {
    this.viewControllers[name]?.detachClientEvents();
    delete this.viewControllers[name];
  }

  detachViewControllers(): void {
    for (const form of Object.values(this.viewControllers)) form?.detachClientEvents();
  }

  getView<Kind extends View = View>(formName: string, id: number): Kind | undefined {
    return this.viewControllers[formName]?.getView<Kind>(id);
  }

  /** Does nothing when the art has no such view. Wrap a caller's text in `verbatim`. */
  setViewText(formName: string, id: number, text: unknown): void {
    this.getView<View & { setText?(text: unknown): void }>(formName, id)?.setText?.(text);
  }

  /**
   * Fills the views from `startId` up to the first that is missing, each from the format string
   * `config.<formName>InfoFormat<id>`. With a `filter`, only those whose format holds one of its strings.
   */
  updateCustomViewTextsWithFilter(
    formName: string,
    startId: number,
    values: object,
    {
      filter,
      appendMultiLine,
    }: { readonly filter?: readonly string[]; readonly appendMultiLine?: boolean } = {},
  ): void {
    for (let id = startId, view = this.getView(formName, id); view; view = this.getView(formName, ++id)) {
      const template = this.menuConfig.config[`${formName}InfoFormat${id}`];
      if (typeof template !== 'string' || filter?.every((part) => !template.includes(part))) continue;
      if (view instanceof MultiLineView) view.setFormatted(template, values, { append: appendMultiLine });
      else if (view instanceof TextView || view instanceof TickerView)
        view.setStyledText(format(template, values, this.#visit.lookUpCode));
    }
  }

  refreshPredefinedMciViewsByCode(formName: string, codes: string | readonly string[]): void {
    this.#visit.codes.refresh([codes].flat());
    for (const view of this.viewControllers[formName]?.getViewsByMciCode(codes) ?? []) {
      const value = this.#visit.lookUpCode(view.mciCode);
      if (value !== undefined && view instanceof TextView) showPredefined(view, value, true);
    }
  }

  /** Fails, naming the view, if the art lacks one that the module needs. */
  validateMCIByViewIds(formName: string, ids: number | readonly number[], cb?: Callback): Promise<void> {
    const missing = [ids].flat().find((id) => !this.getView(formName, id));
    const error =
      missing === undefined
        ? undefined
        : new Error(`The art of the form "${formName}" has no view ${missing}`);
    return this.#visit.answer(error ? Promise.reject(error) : Promise.resolve(), cb);
  }

  /** Fails, naming the key, unless each of these is in the menu's `config` with its type, or passes its test. */
  validateConfigFields(fields: ConfigFields, cb?: Callback): Promise<void> {
    return this.#visit.answer(requireConfigFields(this.#settings, fields), cb);
  }

  // Dates and times, as `moment` patterns: the menu's own, else the theme's

  getDateFormat(length: FormatLength = 'short'): string {
    return this.#ownFormat('dateFormat') ?? this.client.currentTheme.helpers.getDateFormat(length);
  }

  getTimeFormat(length: FormatLength = 'short'): string {
    return this.#ownFormat('timeFormat') ?? this.client.currentTheme.helpers.getTimeFormat(length);
  }

  getDateTimeFormat(length: FormatLength = 'short'): string {
    return this.#ownFormat('dateTimeFormat') ?? this.client.currentTheme.helpers.getDateTimeFormat(length);
  }

  // By custom, mods keep their settings in `this.config`.
  get #settings(): Readonly<Record<string, unknown>> {
    return { ...this.menuConfig.config, ...(this as { config?: object }).config };
  }

  #ownFormat(key: string): string | undefined {
    const pattern = this.#settings[key];
    return typeof pattern === 'string' ? pattern : undefined;
  }
}
