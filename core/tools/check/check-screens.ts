// Every menu and prompt as it shows in one theme: its art, and its forms against each variant of that art.
import { basename, dirname, join } from 'node:path';
import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { type ConfigObject, isConfigObject, member } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import type { FormEntry, FormLayout, MenuEntry, PromptEntry } from '../../engine/config/menu-schema.ts';
import type { Setup } from '../../engine/session/services.ts';
import { selectLayout, viewIdOf } from '../../engine/themes/theme-merge.ts';
import { artFoldersFor, findMenu, findPrompt, type Theme } from '../../engine/themes/themes.ts';
import { checkHandlers, checkReads } from './check-handlers.ts';
import { checkHotKeys, checkViews, checkViewsExist, lacksView, type ViewBlock } from './check-layout.ts';
import type { Finding } from './finding.ts';
import { buildForm, hiddenHost, type LiveForm } from './live-form.ts';
import { choicesOf, layoutsOf, mciKeysOf } from './menu-actions.ts';
import { asCallersMeet, lookNameOf, type MenuGraph, type MenuNode, promptOf } from './menu-graph.ts';
import { missingArt } from './missing-art.ts';
import { NO_PICTURE, type Picture, Pictures } from './pictures.ts';
import type { ViewContext } from './view-values.ts';

/** Where some art is named, and how it is looked for. */
interface ArtUse {
  readonly holder: object;
  readonly key: string;
  readonly folders: readonly string[];
  readonly encoding: string | undefined;
  /** Callers are stuck, or turned back, without it. */
  readonly isNeeded: boolean;
}

const blockAt = (tree: unknown, ...path: string[]): ViewBlock | undefined =>
  [...path, 'mci'].reduce<unknown>(member, tree) as ViewBlock | undefined;

class ThemeCheck {
  readonly findings: Finding[] = [];
  readonly #setup: Setup;
  readonly #graph: MenuGraph;
  readonly #pictures: Pictures;
  readonly #theme: Theme;
  readonly #host = hiddenHost();
  /** What each of the theme's `mci` blocks is laid over. Undefined is art that only code knows of. */
  readonly #dressed = new Map<ViewBlock, (Picture | undefined)[]>();

  constructor(setup: Setup, graph: MenuGraph, pictures: Pictures, theme: Theme) {
    this.#setup = setup;
    this.#graph = graph;
    this.#pictures = pictures;
    this.#theme = theme;
  }

  run(): Finding[] {
    const nodes = [...this.#graph.nodes.values()];
    for (const node of nodes) {
      const themed = findMenu(this.#theme, node.name);
      if (!themed || node.runner.kind === 'lacking' || node.runner.kind === 'missing') continue;
      const first = this.findings.length;
      this.#menu(node, themed);
      this.findings.push(...asCallersMeet(this.#graph, node, this.findings.splice(first)));
    }
    const shown = new Set(nodes.map(({ entry }) => entry.prompt));
    for (const name of Object.keys(this.#setup.menus.prompts))
      if (!shown.has(name)) this.#prompt(name, undefined);
    for (const [block, pictures] of this.#dressed) this.#lookForViews(block, pictures);
    return this.findings;
  }

  #context(node: MenuNode | undefined): ViewContext {
    return { config: this.#setup.config, mods: this.#graph.mods, runner: node?.runner };
  }

  #folders({ runner }: MenuNode): readonly string[] {
    return artFoldersFor(this.#theme, runner.kind === 'mod' ? runner.mod.file : undefined);
  }

  /** Undefined stands for art that is missing, of which nothing more can be said. */
  #variants({ holder, key, folders, encoding, isNeeded }: ArtUse): (Picture | undefined)[] {
    return choicesOf(holder, key, 'art').flatMap((choice) => {
      const found = this.#pictures.variantsOf(choice, folders, encoding);
      if (found.length === 0) {
        const message = missingArt(choice.spec, folders, this.#setup.config.paths.board);
        found.push((isNeeded ? errorAt : warningAt)(choice.at, message));
      }
      for (const each of found) this.findings.push(...('codes' in each ? each.findings : [each]));
      return found.map((each) => ('codes' in each ? each : undefined));
    });
  }

  #menu(node: MenuNode, themed: MenuEntry): void {
    const { entry, runner } = node;
    const base = { folders: this.#folders(node), encoding: themed.config.encodedAs };
    const needs = runner.kind === 'builtIn' ? runner.module.forms : {};
    const hasInput = layoutsOf(entry.form?.[0] ?? {}).some(({ mci, submit }) => mci && submit);
    const isNeeded =
      runner.kind === 'standard' ? hasInput : Object.values(needs).some(({ art }) => art === undefined);
    const own = this.#variants({ ...base, holder: entry, key: 'art', isNeeded });

    const named = new Map<string, (Picture | undefined)[]>();
    const readsNamedArt =
      runner.kind === 'builtIn' ||
      (runner.kind === 'mod' && /WithArt|ArtAndPrep|config\.art\b/.test(runner.mod.source));
    for (const config of readsNamedArt ? [member(this.#look(node), 'config'), entry.config] : []) {
      const holder = member(config, 'art');
      if (!isConfigObject(holder)) continue;
      for (const key of Object.keys(holder).filter((each) => !named.has(each)))
        named.set(
          key,
          this.#variants({
            ...base,
            holder,
            key,
            isNeeded: Object.values(needs).some(({ art }) => art === key),
          }),
        );
    }

    for (const id of new Set([...Object.keys(needs), ...Object.keys(themed.form ?? {})])) {
      const need = needs[Number(id)];
      const showsOwnArt = need
        ? need.art === undefined
        : id === '0' && (runner.kind === 'standard' || (own.length > 0 && named.size === 0));
      let pictures = showsOwnArt ? own : (named.get(need?.art ?? '') ?? []);
      if (need && pictures.length === 0) this.#reportNoArt(node, id, need.art);
      if (pictures.length === 0) pictures = [showsOwnArt && !need ? NO_PICTURE : undefined];
      for (const picture of pictures) this.#form(node, themed, id, picture, need?.views ?? []);
    }
    if (node.prompt) this.#prompt(entry.prompt ?? '', node);
  }

  #look(node: MenuNode): unknown {
    return member(this.#theme.file?.customization.menus, lookNameOf(node));
  }

  #reportNoArt({ entry }: MenuNode, formId: string, key: string | undefined): void {
    // A later form that the menu leaves out is a part of the module that it does without.
    if (formId !== '0' && !entry.form?.[formId]) return;
    const message = `The module "${entry.module}" needs art for form ${formId}. Name it as ${key === undefined ? '"art"' : `config.art.${key}`}.`;
    this.findings.push((formId === '0' ? errorAt : warningAt)(locate(entry, 'module'), message));
  }

  #form(
    node: MenuNode,
    themed: MenuEntry,
    id: string,
    picture: Picture | undefined,
    needed: readonly number[],
  ): void {
    const { entry, runner } = node;
    const written: FormEntry = entry.form?.[id] ?? {};
    const keys = mciKeysOf(written);
    for (const view of needed.filter((each) => picture && !picture.codes.has(each))) {
      const message = `The module "${entry.module}" needs view ${view} in form ${id}, but ${picture?.name} has none. Add it to the art.`;
      this.findings.push(errorAt(locate(entry, 'module'), message));
    }
    if (picture && keys.length > 0 && !keys.includes(picture.mciKey) && !written.mci && !written.submit) {
      const fix = picture.mciKey
        ? `Add one named ${picture.mciKey}, or put "mci" straight under the form.`
        : 'Add its views to the art.';
      const message = `No layout fits ${picture.name}, whose MCI key is "${picture.mciKey}". The form has ${quoted(keys)}. ${fix}`;
      const isStuck = layoutsOf(written).some(({ submit, actionKeys }) => submit ?? actionKeys);
      this.findings.push((isStuck ? errorAt : warningAt)(locate(written, keys[0]), message));
      return;
    }
    const look = this.#look(node);
    for (const key of picture ? [picture.mciKey] : ['', ...keys]) {
      const own = selectLayout(entry, id, key) ?? {};
      const particular = own === written ? undefined : (blockAt(look, id, key) ?? blockAt(look, key));
      const dress = particular ?? blockAt(look) ?? blockAt(look, id);
      const form = this.#layout(node, own, dress, selectLayout(themed, id, key) ?? {}, picture);
      const isThePrompts = id === '0' && entry.prompt !== undefined && !entry.submit && !form?.values.size;
      if (!isThePrompts)
        this.findings.push(...checkHandlers(own.submit, { form, isOfMod: runner.kind === 'mod' }));
    }
  }

  #prompt(name: string, node: MenuNode | undefined): void {
    const own = promptOf(this.#setup, name) as PromptEntry;
    const themed = findPrompt(this.#theme, name) ?? own;
    const use = {
      holder: own,
      key: 'art',
      folders: node ? this.#folders(node) : this.#foldersOfAnyMod(own),
      encoding: themed.config.encodedAs ?? node?.entry.config.encodedAs,
      isNeeded: node !== undefined,
    };
    if (node && own.art === undefined)
      this.findings.push(
        errorAt(locate(own), `The prompt "${name}" has no "art", so it cannot be shown. Add one.`),
      );
    const dress = blockAt(this.#theme.file?.customization.prompts, name);
    for (const picture of own.art === undefined ? [undefined] : this.#variants(use)) {
      const form = this.#layout(node, own, dress, themed, picture);
      if (!node) continue;
      const { entry, runner } = node;
      // Handlers under form 0 may be for views of the menu's own art too.
      const submit = entry.submit ?? (entry.form?.[0]?.mci ? undefined : entry.form?.[0]?.submit);
      this.findings.push(
        ...(entry.action
          ? checkReads(entry, form)
          : checkHandlers(submit, { form, isOfMod: runner.kind === 'mod' })),
      );
    }
  }

  /** A prompt that no menu names is for a pause or for code, in whichever menu. */
  #foldersOfAnyMod(prompt: PromptEntry): string[] {
    const file = locate(prompt)?.file ?? '';
    const ofManifest = basename(file) === 'mod.hjson' ? [join(dirname(file), 'art')] : [];
    const ofMenus = [...this.#graph.nodes.values()].flatMap((node) => this.#folders(node));
    return [...new Set([...this.#theme.artFolders, ...ofManifest, ...ofMenus])];
  }

  #layout(
    node: MenuNode | undefined,
    own: FormLayout,
    dress: ViewBlock | undefined,
    merged: FormLayout,
    picture: Picture | undefined,
  ): LiveForm | undefined {
    const context = this.#context(node);
    for (const block of [own.mci, dress])
      if (block) this.findings.push(...checkViews(block, picture, context));
    if (dress) this.#dressed.set(dress, [...(this.#dressed.get(dress) ?? []), picture]);
    if (!picture) return undefined;
    const form = buildForm(this.#host, picture, merged, context.config as ConfigObject);
    this.findings.push(
      ...checkViewsExist(own, picture, node?.runner.kind !== 'standard'),
      ...(node?.runner.kind === 'mod' ? [] : checkHotKeys(form)),
      ...(own.actionKeys ?? []).flatMap((actionKey) => checkReads(actionKey, form)),
    );
    return form;
  }

  /** A theme's block may serve several forms and variants, so a view is wanted in only one of them. */
  #lookForViews(block: ViewBlock, pictures: readonly (Picture | undefined)[]): void {
    for (const name of Object.keys(block)) {
      const isUsed = pictures.some((picture) => !picture || picture.codes.has(viewIdOf(name) ?? -1));
      if (!isUsed)
        this.findings.push(warningAt(locate(block, name), lacksView(name, pictures[0] ?? NO_PICTURE)));
    }
  }
}

/** What holds in only some themes says so, unless it stands in the theme's own files. */
export function checkScreens(setup: Setup, graph: MenuGraph): Finding[] {
  const { all } = setup.themes;
  const pictures = new Pictures(setup.art, graph.mods);
  const seen = new Map<string, { finding: Finding; themes: Set<Theme> }>();
  for (const theme of all) {
    for (const finding of new ThemeCheck(setup, graph, pictures, theme).run()) {
      const key = JSON.stringify(finding);
      seen.set(key, { finding, themes: (seen.get(key)?.themes ?? new Set<Theme>()).add(theme) });
    }
  }
  return [...seen.values()].map(({ finding, themes }) => {
    if (themes.size === all.length || finding.file.startsWith(setup.config.paths.themes)) return finding;
    const ids = quoted([...themes].map(({ id }) => id));
    return { ...finding, message: `In the theme${themes.size > 1 ? 's' : ''} ${ids}: ${finding.message}` };
  });
}
