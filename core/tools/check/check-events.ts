// Scheduled events whose `@method:` names a function that the mod does not have.
import { sep } from 'node:path';
import { warningAt } from '../../base/config/diagnostic.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { locateMethod } from '../../host/board/event-methods.ts';
import type { Plan } from '../../scheduler/plan.ts';
import type { Finding } from './finding.ts';
import { readSources } from './mod-text.ts';

/** A mod that builds its exports' names, or passes on those of a package, cannot be judged. */
const HIDES_EXPORTS =
  /exports\s*\[|fromEntries|(export\s*\*\s*from|(exports\s*[=,]|\.\.\.)\s*require\()\s*['"](?!\.\/)/;

export function checkEventMethods(config: BoardConfig, plan: Plan): Finding[] {
  const { mods } = config.paths;
  return plan.events.flatMap(({ name, enabled, action, reschedule }) =>
    [action, reschedule].flatMap((method) => {
      if (!enabled || method?.kind !== 'method') return [];
      const file = locateMethod(config, method.path, method.name);
      if (typeof file !== 'string' || !file.startsWith(mods + sep)) return [];
      const source = readSources([file], mods);
      const words = new Set(source.match(/[\w$]+/g));
      if (words.has(method.name) || HIDES_EXPORTS.test(source)) return [];
      const fix = suggestOr(method.name, words, 'Export it, or correct the name.');
      const message = `The event "${name}" calls "${method.name}", which is nowhere in ${method.path}. ${fix}`;
      return warningAt(method.at, message);
    }),
  );
}
