import { UserProperty } from '../users/user-property.ts';
import { DEFAULT_SIZE } from './line.ts';
import type { Session } from './session.ts';

/** Gives the screen the height from the user's settings, unless the terminal has stated a size of its own. */
export function applySavedHeight({ user, connection, line, screen }: Session): void {
  const height = Math.trunc(user.getPropertyAsNumber(UserProperty.TermHeight));
  if (height <= 0 || connection.windowSize) return;
  line.resize({ width: screen.width, height });
  line.applySize();
}

/** As `applySavedHeight`, but a height that was found by asking the terminal stays. */
export function restoreSavedHeight(session: Session): void {
  if (session.screen.height === DEFAULT_SIZE.height) applySavedHeight(session);
}
