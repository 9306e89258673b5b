/** A fault that the sysop can mend. Its message says it all, so commands print no stack trace. */
export class SysopError extends Error {
  override readonly name: string = 'SysopError';
}

/** Anything can be thrown; this makes it an `Error`. */
export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** The system's code for a failure, such as `ENOENT`. */
export function errorCode(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}
