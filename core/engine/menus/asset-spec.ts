import { checkAcs } from '../../base/acs/acs.ts';
import type { AcsSubject } from '../../base/acs/subject.ts';
import { memoize } from '../../base/runtime/memo.ts';
import { pickRandom } from '../../base/runtime/random.ts';

/** `@type:[location:]name` */
export interface AssetSpec {
  /** Empty for a bare name. */
  readonly type: string;
  readonly location: string | undefined;
  readonly name: string;
}

export const parseAssetSpec: (spec: string) => AssetSpec = memoize(5000, (spec) => {
  const [, type = '', rest = spec] = /^@(\w+):(.*)$/s.exec(spec) ?? [];
  // The older spelling puts a slash between a method's file and its name.
  const split = type === 'method' ? /^(.+)[:/]([^:/]+)$/.exec(rest) : null;
  return { type, location: split?.[1], name: split?.[2] ?? rest };
});

/**
 * Picks from an `action`, `next` or `art`: one of several strings at random, or the first entry whose `acs`
 * the caller passes. Undefined when none applies.
 */
export function chooseSpec(
  spec: unknown,
  member: 'action' | 'next' | 'art',
  caller: { readonly acsSubject: AcsSubject },
): string | undefined {
  if (!Array.isArray(spec)) return typeof spec === 'string' ? spec : undefined;
  if (spec.every((choice) => typeof choice === 'string')) return pickRandom(spec);
  for (const choice of spec as (string | Readonly<Record<string, unknown>>)[]) {
    if (typeof choice === 'string') return choice;
    const { acs } = choice;
    if (acs === undefined || checkAcs(String(acs), caller.acsSubject))
      return chooseSpec(choice[member], member, caller);
  }
  return undefined;
}
