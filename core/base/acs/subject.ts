/** What a condition may ask of an account. `User` is one. */
export interface AcsUser {
  readonly userId: number;
  readonly groups: readonly string[];
  getProperty(name: string): string | undefined;
  getPropertyAsNumber(name: string): number;
  getAge(now: number): number | undefined;
  getAccountDays(now: number): number | undefined;
}

/** The caller whom a condition is checked against. */
export interface AcsSubject {
  /** Undefined before login. */
  readonly user: AcsUser | undefined;
  /** 0 before login, 1 after a password or key, 2 after a second factor. */
  readonly authFactor: number;
  readonly node: number;
  readonly isLocal: boolean;
  readonly isSecure: boolean;
  /** `cp437`, `utf8` or another encoding's name. */
  readonly encoding: string;
  readonly terminalType: string;
  readonly termWidth: number;
  readonly termHeight: number;
  readonly themeId: string;
  /** Milliseconds since the epoch. */
  readonly now: number;
  /** `name` is in lower case. */
  isServiceEnabled(name: string): boolean;
}
