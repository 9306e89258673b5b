import type { Styled } from '../../base/text/styled.ts';

/** Something to tell a caller between two menus, or at once on a menu with `interrupt: realtime`. */
export interface Interruption {
  /** Text with pipe codes, or lines whose codes are already parsed. */
  readonly text?: string | readonly Styled[] | undefined;
  /** ANSI, shown as it is. */
  readonly contents?: string | undefined;
  /** Names of art to show above and below, where the caller's theme has it. */
  readonly header?: string | undefined;
  readonly footer?: string | undefined;
  /** Waits for a key afterwards, unless false. */
  readonly pause?: boolean | undefined;
}

/** Beyond this, the oldest waiting interruption is dropped. */
export const MAX_INTERRUPTIONS = 20;
