const KEPT_CHARACTERS = 4096;
// ECMA-48 5.4 and 8.3.89: control sequences, and commands such as a window title.
const SEQUENCE = /\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(\x07|\x1b\\))/g;

/** Text that keeps its lines and tabs, and cannot drive a terminal. */
export function plainLines(text: string): string {
  return text
    .replace(SEQUENCE, '')
    .replace(/\r\n?/g, '\n')
    .replace(/(?![\n\t])\p{Cc}|\p{Cs}/gu, '');
}

/** The end of what a run wrote, however much that was. */
export class Output {
  #tail = '';

  add(text: string): void {
    this.#tail = (this.#tail + text).slice(-KEPT_CHARACTERS);
  }

  get text(): string {
    return plainLines(this.#tail);
  }
}
