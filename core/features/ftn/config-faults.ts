import iconv from 'iconv-lite';
import { type Diagnostic, errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { member } from '../../base/config/tree.ts';
import { type AddressPattern, type FtnAddress, parseAddress, parsePattern } from './address.ts';

type Key = string | number;

/** Reads the values that a schema cannot judge, and gathers what is wrong with them, each at its line. */
export class ConfigFaults {
  readonly diagnostics: Diagnostic[] = [];

  error(container: object, key: Key, message: string): void {
    this.diagnostics.push(errorAt(locate(container, key), message));
  }

  warn(container: object, key: Key, message: string): void {
    this.diagnostics.push(warningAt(locate(container, key), message));
  }

  /** `subject` starts the message. The text is never quoted, since a slip can put a password there. */
  address(
    container: object,
    key: Key,
    subject: string,
    zone?: number,
    text: string = String(member(container, key)),
  ): FtnAddress | undefined {
    const address = parseAddress(text, zone);
    if (!address) this.error(container, key, `${subject} is not an address. Write it like "21:1/100".`);
    return address;
  }

  /** The entries of a block whose keys are addresses or patterns. */
  patterned<Entry>(
    block: Readonly<Record<string, Entry>>,
    path: string,
  ): { key: string; pattern: AddressPattern; entry: Entry }[] {
    return Object.entries(block).flatMap(([key, entry]) => {
      const pattern = parsePattern(key);
      if (pattern) return [{ key, pattern, entry }];
      this.error(block, key, `"${key}" in ${path} is not an address. Write it like "21:1/100" or "21:*".`);
      return [];
    });
  }

  encoding(container: object, key: string, fallback: string): string {
    const name = member(container, key);
    if (typeof name !== 'string') return fallback;
    if (iconv.encodingExists(name)) return name.toLowerCase().replace('utf-8', 'utf8');
    this.warn(container, key, `${key} names no known encoding, so ${fallback} is used. Try cp437 or utf8.`);
    return fallback;
  }

  /** One warning for a feature that Lightbar lacks, at the first of the `places` that asks for it. */
  unsupported(places: readonly (readonly [object, string])[], message: string): void {
    const asking = places.find(([container, key]) => {
      const value = member(container, key);
      return value && member(value, 'enabled') !== false;
    });
    if (asking) this.warn(...asking, message);
  }
}
