// What the public may read.

import type { Reader } from '../../engine/users/reader.ts';
import { User } from '../../engine/users/user.ts';
import type { GopherSettings } from './settings.ts';

export function matches(tag: string, pattern: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[^\w]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`).test(tag);
}

export function isExposed(settings: GopherSettings, conferenceTag: string, areaTag: string): boolean {
  const rules = settings.exposedConfAreas?.[conferenceTag];
  if (!rules) return settings.messageConferences?.[conferenceTag]?.includes(areaTag) ?? false;
  const isIn = (patterns: readonly string[] = []): boolean => patterns.some((each) => matches(areaTag, each));
  return isIn(rules.include) && !isIn(rules.exclude);
}

const nothing = (): undefined => undefined;

/**
 * Exposing an area waives the usual need of an account, `GM[users]`, and nothing else. So a visitor is in that
 * group, and has no other group, no history and no terminal.
 */
export function visitorAt(now: number): Reader {
  const user = {
    ...{ userId: 0, groups: ['users'], getPropertyAsNumber: () => 0 },
    ...{ getProperty: nothing, getAge: nothing, getAccountDays: nothing },
  };
  return {
    user: User.anonymous(),
    acsSubject: {
      ...{ user, now, authFactor: 0, node: 0, isLocal: false, isSecure: false },
      ...{ encoding: '', terminalType: '', termWidth: 0, termHeight: 0, themeId: '' },
      isServiceEnabled: () => false,
    },
  };
}
