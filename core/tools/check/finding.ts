import type { Diagnostic } from '../../base/config/diagnostic.ts';

export interface Finding extends Diagnostic {
  /** Callers would be unsafe, or could not call at all. A board starts with any other finding. */
  stopsStart?: true;
}

export function stoppingStart(diagnostic: Diagnostic): Finding {
  return { ...diagnostic, stopsStart: true };
}
