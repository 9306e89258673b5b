// Between a door's encoding and a caller's. Each translator remembers what a chunk's end cut in two.
import { Transform } from 'node:stream';
import type { Profile } from '../../engine/for-features.ts';
import { type Encoding, withLowGlyphs } from '../../screen/terminal/encoding.ts';

export type Translator = (bytes: Buffer) => Buffer;

const CLEAR = '\x1b[2J';
const HOME = '\x1b[H';

export function encodeText(text: string, encoding: Encoding): Buffer {
  if (encoding.name === 'utf8') return Buffer.from(text);
  const encoded = text.replace(/[^\0-\x7f]/gu, (char) => encoding.represent(char.codePointAt(0) as number));
  return Buffer.from(encoded, 'latin1');
}

function recode(from: Encoding, to: Encoding, edit: (text: string) => string = (text) => text): Translator {
  if (from.name === to.name) return (bytes) => bytes;
  const decode = from.createDecoder();
  return (bytes) => encodeText(edit(decode(bytes)), to);
}

/** On a PC, control bytes have glyphs, a form feed clears the screen, and a clear homes the cursor. */
function createPcImitator(): (text: string) => string {
  let before = '';
  return (text) => {
    const seen = before + withLowGlyphs(text).replaceAll('\f', CLEAR);
    const fresh = seen.replaceAll(CLEAR, CLEAR + HOME).slice(before.length);
    before = seen.slice(1 - CLEAR.length);
    return fresh;
  };
}

export function outputTranslator(door: Encoding, caller: Profile): Translator {
  return recode(
    door,
    caller.encoding,
    door.name === 'cp437' && !caller.isAnsiBbs ? createPcImitator() : undefined,
  );
}

/** With `hasPcKeys`, the Backspace of a Unix terminal becomes a PC's. */
export function inputTranslator(door: Encoding, caller: Profile, hasPcKeys: boolean): Translator {
  const swapsBackspace = hasPcKeys && !caller.isAnsiBbs;
  return recode(caller.encoding, door, swapsBackspace ? (text) => text.replaceAll('\x7f', '\b') : undefined);
}

/** Some clients send CR LF or CR NUL for Enter, which a door would take for two keys. */
export function singleEnter(): Translator {
  let isAfterReturn = false;
  return (bytes) => {
    const text = (isAfterReturn ? '\r' : '') + bytes.toString('latin1');
    const keys = text.replace(/\r[\n\0]/g, '\r').slice(isAfterReturn ? 1 : 0);
    isAfterReturn = text.endsWith('\r');
    return Buffer.from(keys, 'latin1');
  };
}

export function translating(...translators: readonly Translator[]): Transform {
  return new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      const bytes = translators.reduce((soFar, translate) => translate(soFar), chunk);
      done(null, bytes.length > 0 ? bytes : undefined);
    },
  });
}
