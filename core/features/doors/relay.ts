import type { Duplex } from 'node:stream';
import { type Translator, translating } from './translation.ts';

export interface Translators {
  readonly toCaller: readonly Translator[];
  readonly fromCaller: readonly Translator[];
}

/** Resolves when a stream is destroyed, also if that has happened already. */
export function closing(stream: Duplex): Promise<void> {
  return new Promise((resolve) => (stream.destroyed ? resolve() : stream.once('close', () => resolve())));
}

/**
 * Joins a caller to a door or a host, each at the other's pace, until the caller is gone or has been given all
 * that the other side sent.
 */
export async function relay(
  caller: Duplex,
  other: Duplex,
  { toCaller, fromCaller }: Translators,
): Promise<void> {
  const [output, input] = [translating(...toCaller), translating(...fromCaller)];
  other.pipe(output, { end: false }).pipe(caller, { end: false });
  caller.pipe(input).pipe(other, { end: false });
  other.once('end', () => output.end());
  void closing(other).then(() => output.end());
  await Promise.race([closing(output), closing(caller)]);
  caller.unpipe(input);
  output.unpipe(caller);
  input.unpipe(other);
  other.unpipe(output);
}
