import { SysopError } from '../../base/runtime/errors.ts';

/** Text that says no time, or not the time that it seems to say. */
export class ScheduleError extends SysopError {
  override readonly name: string = 'ScheduleError';
  /** The word at fault. */
  readonly word: string;

  constructor(word: string, problem: string) {
    super(`${JSON.stringify(word)} ${problem}`);
    this.word = word;
  }
}
