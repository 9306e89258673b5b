const LINGER_MS = 100;

/** For a command that has loaded mods, as a timer of theirs would keep it from ending. Output is not cut short. */
export function exitSoon(): void {
  setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
}
