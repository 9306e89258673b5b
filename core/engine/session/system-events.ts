import type { StatValue } from '../stats/stored-stats.ts';
import type { User } from '../users/user.ts';

const named = <Name extends string>(name: Name): `codes.l33t.enigma.system.${Name}` =>
  `codes.l33t.enigma.system.${name}`;

/** What happens on a board. The names are ENiGMA½'s, because published mods listen for them. */
export const SystemEvents = {
  ClientConnected: named('connected'),
  ClientDisconnected: named('disconnected'),
  TermDetected: named('term_detected'),
  ConfigChanged: named('config_changed'),
  MenusChanged: named('menus_changed'),
  ThemeChanged: named('theme_changed'),
  NewUser: named('user_new'),
  UserLogin: named('user_login'),
  UserLogoff: named('user_logoff'),
  UserStatSet: named('user_stat_set'),
  UserStatIncrement: named('user_stat_increment'),
  UserAchievementEarned: named('user_achievement_earned'),
  UserPostMessage: named('user_post_msg'),
  UserSendMail: named('user_send_mail'),
  UserSendNodeMsg: named('user_send_node_msg'),
  UserPagedSysop: named('user_paged_sysop'),
  UserUpload: named('user_upload'),
  UserDownload: named('user_download'),
  UserRunDoor: named('user_run_door'),
} as const;

/** The menus add `client`, as a session does not know their types. */
export interface CallEvent {
  readonly connectionCount: number;
}

export interface UserEvent {
  readonly user: User;
  /** The `id` of their call. */
  readonly sessionId: string;
}

interface StatEvent<Value> {
  readonly user: User;
  readonly statName: string;
  readonly statValue: Value;
}

/** What each event carries, by its name. A feature declares its own events here, from its own folder. */
export interface EventPayloads {
  [SystemEvents.ClientConnected]: CallEvent;
  [SystemEvents.TermDetected]: CallEvent;
  [SystemEvents.ClientDisconnected]: CallEvent;
  [SystemEvents.ConfigChanged]: object;
  [SystemEvents.MenusChanged]: object;
  [SystemEvents.ThemeChanged]: { readonly themeId: string };
  [SystemEvents.NewUser]: UserEvent;
  [SystemEvents.UserLogin]: UserEvent;
  [SystemEvents.UserLogoff]: UserEvent & { readonly minutesOnline: number };
  [SystemEvents.UserStatSet]: StatEvent<StatValue> & { readonly statIncrementBy?: undefined };
  [SystemEvents.UserStatIncrement]: StatEvent<number> & { readonly statIncrementBy: number };
}

export interface Subscriber {
  listensFor(name: string | symbol): boolean;
  /** Must not throw. */
  hear(name: string | symbol, args: readonly unknown[]): void;
}

export class EventBus {
  readonly subscribers = new Set<Subscriber>();

  /** The payload is made only if someone listens. */
  publish<Name extends keyof EventPayloads>(name: Name, payload: () => EventPayloads[Name]): void {
    for (const subscriber of this.subscribers)
      if (subscriber.listensFor(name)) subscriber.hear(name, [payload()]);
  }
}
