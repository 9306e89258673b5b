/** For stored text that a mod, or another program, may have written. Undefined unless it is JSON. */
export function tryParseJson(text: string | null | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}
