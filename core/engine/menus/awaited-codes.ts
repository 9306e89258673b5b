// A mod's MCI codes that take time, such as a count from its database. Drawing cannot wait, so they are asked first.
import type { Verbatim } from '../../base/text/styled.ts';
import type { Art } from '../../screen/art/art.ts';
import { TextView } from '../../screen/views/text-view.ts';
import { showPredefined, VIEW_KINDS } from '../../screen/views/view-kinds.ts';
import { ENGINE_CODES } from '../session/predefined-codes.ts';
import type { Visit } from './visit.ts';

type Value = string | Verbatim;

/** A screen waits this long for its codes, and is then drawn without those that have not answered. */
export const MAX_CODE_WAIT_MS = 1000;

const PIPE_CODE = /(?<=\|)[A-Z]{2}/g;
const codesBySource = new WeakMap<object, readonly string[]>();

/** The codes that the engine does not answer itself. Art and menus are shared, so each is searched once. */
function codesIn<Source extends object>(
  source: Source,
  find: (source: Source) => string[],
): readonly string[] {
  let codes = codesBySource.get(source);
  if (!codes) {
    codes = [...new Set(find(source))].filter((code) => !(code in VIEW_KINDS || ENGINE_CODES.has(code)));
    codesBySource.set(source, codes);
  }
  return codes;
}

const inArt = ({ tokens }: Art): string[] =>
  tokens.flatMap((token) =>
    token.kind === 'mci' ? (token.code === 'PL' && token.args[0]) || token.code : [],
  );

const inEntry = (entry: object): string[] => JSON.stringify(entry).match(PIPE_CODE) ?? [];

/** What one visit has been told of such codes. */
export class AwaitedCodes {
  readonly #visit: Visit;
  #values: Map<string, Value> | undefined;

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  /** Asks for those in the art, and in the texts of the menu and its prompt. Undefined if there are none to wait for. */
  askFor(art: Art): Promise<unknown> | undefined {
    const { stack, entry, theme } = this.#visit;
    const { awaitedCodes } = stack.modules;
    if (awaitedCodes.size === 0) return undefined;
    const prompt = entry.prompt === undefined ? undefined : theme.prompts.get(entry.prompt);
    const inTexts = [...codesIn(entry, inEntry), ...(prompt ? codesIn(prompt, inEntry) : [])];
    const codes = [...codesIn(art, inArt), ...inTexts.filter((code) => !this.#values?.has(code))].filter(
      (code) => awaitedCodes.has(code),
    );
    if (codes.length === 0) return undefined;
    return this.#visit.hold(() => Promise.all([...new Set(codes)].map((code) => this.#ask(code))));
  }

  /** The value of any code that a feature or a mod supplies. One that was not asked for in time is blank for now. */
  read(code: string): Value | undefined {
    const { stack, client } = this.#visit;
    const value = this.#values?.get(code) ?? stack.modules.readCode(code, client);
    if (!(value instanceof Promise)) return value;
    this.#showLater(code, value);
    return '';
  }

  /** Asks again for those of these that take time, and shows each when it answers. */
  refresh(codes: readonly string[]): void {
    for (const code of codes) if (this.#values?.has(code)) this.#showLater(code);
  }

  #showLater(code: string, answer?: Promise<Value>): void {
    const visit = this.#visit;
    const { clears, scrolled } = visit.screen;
    visit.guard(async () => {
      const value = await this.#ask(code, answer);
      // Its place is no longer where it was.
      if (visit.screen.clears !== clears || visit.screen.scrolled !== scrolled) return;
      for (const form of Object.values(visit.module?.viewControllers ?? {}))
        for (const view of form?.getViewsByMciCode(code) ?? [])
          if (view instanceof TextView) showPredefined(view, value, true);
    });
  }

  async #ask(code: string, answer?: Promise<Value>): Promise<Value> {
    const { stack, client, session } = this.#visit;
    this.#values ??= new Map();
    const known = this.#values.get(code) ?? '';
    this.#values.set(code, known);
    const value = await new Promise<Value>((resolve) => {
      const timer = session.services.clock.after(MAX_CODE_WAIT_MS, () => {
        session.log.warn({ code }, `The MCI code %${code} gave no value within ${MAX_CODE_WAIT_MS} ms`);
        resolve(known);
      });
      void Promise.resolve(answer ?? stack.modules.readCode(code, client)).then((given = '') => {
        timer.cancel();
        resolve(given);
      });
    });
    this.#values.set(code, value);
    return value;
  }
}
