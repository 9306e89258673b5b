import { fileURLToPath } from 'node:url';

/** A fault that the sysop can mend. Its message says it all, so commands print no stack trace. */
export class SysopError extends Error {
  override readonly name: string = 'SysopError';
}

/** Anything can be thrown; this makes it an `Error`. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  try {
    return new Error(String(thrown));
  } catch {
    // An object without a prototype has no text, and this runs in the last line of defence.
    return new Error('An object that is not an Error was thrown');
  }
}

/** The files in an error's stack, innermost first. Node's own begin with `node:`. */
export function stackFiles({ stack }: Error): string[] {
  const places = String(stack).matchAll(/^ {4}at (?:async )?(?:.*? \((.+):\d+:\d+\)|(.+):\d+:\d+)$/gm);
  return [...places]
    .map(([, named, bare]) => named ?? bare ?? '')
    .map((file) => (file.startsWith('file:///') ? fileURLToPath(file) : file));
}

/** The system's code for a failure, such as `ENOENT`. */
export function errorCode(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function hasErrorCode(thrown: unknown, ...codes: readonly string[]): boolean {
  return codes.includes(errorCode(thrown) ?? '');
}
