// The art that a menu can show, and the codes in it that become views.
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import iconv from 'iconv-lite';
import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { toError } from '../../base/runtime/errors.ts';
import { cursorMove } from '../../base/text/markup.ts';
import { splitSauce } from '../../base/text/sauce.ts';
import { PREDEFINED_CODES } from '../../host/features/built-ins.ts';
import { type ArtLibrary, MAX_ART_BYTES } from '../../screen/art/art-library.ts';
import { MciCollector, type MciEntry, splitMci } from '../../screen/art/mci.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import { mciKeyOf } from '../../screen/views/view-kinds.ts';
import { VIEW_PROPERTIES } from '../../screen/views/view-properties.ts';
import type { Finding } from './finding.ts';
import type { Choice } from './menu-actions.ts';
import type { ModTexts } from './mod-text.ts';

export interface Picture {
  /** As a message names it. */
  readonly name: string;
  readonly mciKey: string;
  /** By id, the codes that become views. */
  readonly codes: ReadonlyMap<number, MciEntry>;
  /** What is wrong with its codes, whatever form is laid over it. */
  readonly findings: readonly Finding[];
}

/** Stands in where a menu has a form and no art. */
export const NO_PICTURE: Picture = {
  name: 'a menu without "art"',
  mciKey: '',
  codes: new Map(),
  findings: [],
};

const CLEARS_SCREEN = /\x1b\[0*2J|\x1bc|\f/;

/**
 * The codes that drawing the art would find, each with its line of the file as its row. Nothing is parsed or
 * drawn, which would cost a start far more time and keep every picture in memory.
 */
export function scanCodes(text: string): MciEntry[] {
  let codes = new MciCollector();
  for (const [index, line] of text.split('\n').entries()) {
    const parts = line.split(CLEARS_SCREEN);
    if (parts.length > 1) codes = new MciCollector();
    for (const token of splitMci(parts.at(-1) ?? ''))
      if (token.kind === 'mci' && !cursorMove(token.code, 1)) codes.add(token, index + 1, 1, Pen.DEFAULT);
  }
  return Object.values(codes.map);
}

function readArt(file: string, encoding: string | undefined): string {
  if (statSync(file).size > MAX_ART_BYTES) throw new Error(`It is over ${MAX_ART_BYTES >> 20} MiB`);
  if (encoding && !iconv.encodingExists(encoding))
    throw new Error(`"${encoding}" is no encoding: correct encodedAs`);
  const { picture } = splitSauce(readFileSync(file));
  // Codes are ASCII, which reads the same in CP437 and UTF-8.
  return encoding ? iconv.decode(picture, encoding) : picture.toString('latin1');
}

export class Pictures {
  readonly #library: ArtLibrary;
  readonly #mods: ModTexts;
  readonly #read = new Map<string, Picture>();

  constructor(library: ArtLibrary, mods: ModTexts) {
    this.#library = library;
    this.#mods = mods;
  }

  /** Every variant that the choice could show. A file that cannot be read gives a finding instead. */
  variantsOf(
    { spec, at }: Choice,
    folders: readonly string[],
    encoding: string | undefined,
  ): (Picture | Finding)[] {
    return this.#library.candidates(spec, folders).map((file) => {
      try {
        const key = `${file}\0${encoding}`;
        const picture = this.#read.get(key) ?? this.#inspect(file, scanCodes(readArt(file, encoding)));
        this.#read.set(key, picture);
        return picture;
      } catch (error) {
        return errorAt(at, `The art ${basename(file)} cannot be shown. ${toError(error).message}.`);
      }
    });
  }

  #inspect(file: string, entries: readonly MciEntry[]): Picture {
    const codes = new Map<number, MciEntry>();
    const findings: Finding[] = [];
    for (const entry of entries) {
      const { code, id } = entry;
      const first = codes.get(id);
      const at = { file, line: entry.position[0] };
      // A mod can supply a code of its own.
      if (!(code in VIEW_PROPERTIES || PREDEFINED_CODES.has(code) || this.#mods.anyMentions(code))) {
        findings.push(
          warningAt(
            at,
            `%${code} is no MCI code, so it shows as blanks. Correct it, or put a space after the %.`,
          ),
        );
      } else if (first) {
        const message = `%${code}${id} is dropped, because %${first.code}${id} has the same id. Give it another number.`;
        findings.push(warningAt(at, message));
      } else codes.set(id, entry);
    }
    return { name: basename(file), mciKey: mciKeyOf(entries), codes, findings };
  }
}
