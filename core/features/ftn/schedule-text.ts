import { locate, type SourceLocation } from '../../base/config/source-location.ts';
import { member } from '../../base/config/tree.ts';

/** A schedule as the sysop wrote it, for the scheduler to read and find fault with. */
export interface ScheduleText {
  readonly text: string;
  readonly at: SourceLocation | undefined;
}

export function scheduleText(container: object, key: string): ScheduleText | undefined {
  const text = member(container, key);
  return typeof text === 'string' && text.trim() ? { text, at: locate(container, key) } : undefined;
}
