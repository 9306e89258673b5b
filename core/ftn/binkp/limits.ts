const KIB = 1024;
const MIB = 1024 * KIB;
const MINUTE_MS = 60_000;

/** A stranger is a caller who has given no password. */
export const LIMITS = {
  /** To connect and log in. */
  loginMs: MINUTE_MS,
  loginBytes: 64 * KIB,
  idleMs: 5 * MINUTE_MS,
  addresses: 256,
  fileBytes: 1024 * MIB,
  files: 10_000,
  strangerMs: 10 * MINUTE_MS,
  strangerFiles: 100,
  strangerBytes: 4 * MIB,
  strangerBytesADay: 64 * MIB,
  calls: 32,
  callsFromOneHost: 8,
};

export type Limits = Readonly<typeof LIMITS>;
