// docs/reference/tosser.md states these.
import { DAY } from '../../../base/runtime/durations.ts';
import { type BundleLimits, MIB } from '../packet/bundle.ts';

/** A packet, or a bundle before it is unpacked. */
export const MAX_FILE_BYTES = 32 * MIB;
export const BUNDLE_LIMITS: BundleLimits = { files: 1000, fileBytes: MAX_FILE_BYTES, totalBytes: 128 * MIB };
/** A packet is one transaction, and the board's other work with the database waits for it. */
export const MAX_PACKET_MESSAGES = 50_000;
export const MAX_TEXT_BYTES = 1_000_000;
/** A longer MSGID or REPLY counts as none. */
export const MAX_MSGID_BYTES = 255;
/** A file that is cut short is given this long without a change, as a mailer may still be writing it. */
export const SETTLE_MS = 2 * 60_000;
/** An area's first scan leaves older messages on the board. */
export const FIRST_SCAN_DAYS = 7;
export const FIRST_SCAN_MS = FIRST_SCAN_DAYS * DAY;
export const DEPARTED_KEPT_MS = 365 * DAY;
export const TURN_WAIT_MS = 15 * 60_000;
