let collator: Intl.Collator | undefined;

/** Orders names as people do: without regard to case or accents, and with 2 before 10. */
export function compareNames(a: string, b: string): number {
  // Making one loads ICU's tables, which takes about 10 ms.
  collator ??= new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
  return collator.compare(a, b);
}
