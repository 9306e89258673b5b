/** V8 cannot run `import()` from cached code, so the bundle keeps this apart and uncached. */
export function importUrl(url: string): Promise<Record<string, unknown>> {
  return import(url);
}
