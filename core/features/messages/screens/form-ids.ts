/** By their keys in `config.art`. */
export const FORM_IDS = {
  header: 0,
  body: 1,
  footerEditor: 2,
  footerEditorMenu: 3,
  footerView: 4,
  quote: 5,
  footerFind: 6,
  draft: 7,
} as const;

export const HEADER_VIEW = { from: 1, to: 2, subject: 3, error: 4, time: 5, number: 6, total: 7 } as const;

export type Part = keyof typeof FORM_IDS;
