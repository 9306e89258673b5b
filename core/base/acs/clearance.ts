import type { AcsSubject } from './subject.ts';

/** Stands for a caller in the sysop's commands and in the board's own code. It opens nobody's private mail. */
export const UNRESTRICTED = 'unrestricted';
export type Clearance = AcsSubject | typeof UNRESTRICTED;
