// Node opens everything close-on-exec, but the pty library does not, and Node can neither set that flag nor close a
// descriptor in a child. Whoever inherited a pty could read and type in another caller's door.
import { openSync } from 'node:fs';
import { devNull } from 'node:os';

/** The ptys that this process has open. Each names its holder, since a number is soon given out again. */
export const openTerminals: Map<number, object> = new Map();

let nothing: number | undefined;

/** Lengthens a child's `stdio`, so that it gets the null device wherever it would have inherited a pty. */
export function hidingTerminals<Entry>(stdio: readonly Entry[]): (Entry | 'ignore' | number)[] {
  const entries: (Entry | 'ignore' | number)[] = [...stdio];
  for (const descriptor of openTerminals.keys()) {
    if (descriptor < stdio.length) continue;
    while (entries.length < descriptor) entries.push('ignore');
    nothing ??= openSync(devNull, 'r');
    entries[descriptor] = nothing;
  }
  return entries;
}
