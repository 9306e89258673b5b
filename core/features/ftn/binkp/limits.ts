import { MINUTE } from '../../../base/runtime/durations.ts';

const KIB = 1024;
const MIB = 1024 * KIB;

/** A stranger is a caller who has given no password. */
export const LIMITS = {
  /** To connect and log in. */
  loginMs: MINUTE,
  loginBytes: 64 * KIB,
  idleMs: 5 * MINUTE,
  /** Silence that ends a session well, once both sides have sent M_EOB and nothing is owed. */
  partingMs: 5000,
  addresses: 256,
  fileBytes: 1024 * MIB,
  files: 10_000,
  strangerMs: 10 * MINUTE,
  strangerFiles: 100,
  strangerBytes: 4 * MIB,
  strangerBytesADay: 64 * MIB,
  calls: 32,
  callsFromOneHost: 8,
};

export type Limits = Readonly<typeof LIMITS>;
