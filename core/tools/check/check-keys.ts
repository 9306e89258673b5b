import { warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import type { FormLayout } from '../../engine/config/menu-schema.ts';
import { isKeyName, KEY_NAMES } from '../../screen/terminal/keys.ts';
import type { Finding } from './finding.ts';

const OTHER_NAMES: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ enter: 'return', esc: 'escape', del: 'delete', ins: 'insert', '': 'space' }),
  ...Object.entries({ pgup: 'page up', pageup: 'page up', pgdn: 'page down', pagedown: 'page down' }),
  ...Object.entries({ alt: 'meta', control: 'ctrl' }),
  ...['up', 'down', 'left', 'right'].map((way): [string, string] => [way, `${way} arrow`]),
]);

function likelyFix(name: string): string {
  const parts = name.toLowerCase().split(/(?<=\w\s*)[+-]/);
  const respelt = parts.map((part) => OTHER_NAMES.get(part.trim()) ?? part.trim()).join(' + ');
  const meant = /^[A-Z]$/.test(name) ? `shift + ${respelt}` : respelt;
  if (isKeyName(meant)) return `Did you mean "${meant}"?`;
  return suggestOr(name, KEY_NAMES, 'Write one character, or a name such as "escape" or "ctrl + a".');
}

export function checkActionKeys({ actionKeys = [] }: FormLayout): Finding[] {
  return actionKeys.flatMap((actionKey) =>
    actionKey.keys.flatMap((name, index) => {
      const at = locate(actionKey.keys, index);
      if (!isKeyName(name))
        return warningAt(at, `No key is named "${name}", so it never acts. ${likelyFix(name)}`);
      const winner = actionKeys.findLast(({ keys }) => keys.includes(name)) ?? actionKey;
      if (winner === actionKey) return [];
      const line = locate(winner, 'keys')?.line;
      return warningAt(
        at,
        `The key "${name}" is shadowed: its entry on line ${line} wins. Remove one of them.`,
      );
    }),
  );
}
