export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Markup that `html` has made. */
export class Html {
  readonly #markup: string;

  /** @internal */
  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

export type HtmlValue = Html | string | number | false | null | undefined | readonly HtmlValue[];

function markupOf(value: HtmlValue): string {
  if (value instanceof Html) return String(value);
  if (Array.isArray(value)) return value.map(markupOf).join('');
  return value === false ? '' : escapeHtml(String(value ?? ''));
}

/** A template tag. Each value becomes text, unless `html` made it. Lists are joined; `false` and null are left out. */
export function html(parts: TemplateStringsArray, ...values: readonly HtmlValue[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(values[index])).join(''));
}
