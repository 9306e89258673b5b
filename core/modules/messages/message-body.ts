// A message's text in the reader. MT acts out colours and drawing on cells of its own, and drops the rest.

import type { MessageContent } from '../../messages/message.ts';
import { parseMarkup } from '../../text/markup.ts';
import { toAnsi } from '../../text/styled.ts';
import type { MultiLineView } from '../../views/multi-line/multi-line-view.ts';
import type { Values } from '../forms.ts';

/** The parts of each kind of line, by the key of `config` that colours them. */
const LINE_PARTS = {
  quoteStyleLevel1: /^( ?[\p{L}\p{N}]{0,3})(>)(.*)$/u,
  tearLineStyle: /^(--- )(.+)$/,
  originStyle: /^( {1,2}\* )(Origin: )(.+)$/,
} as const;

const COLOUR = /\x1b\[[\d;]*m/g;
const MOVE = /\x1b\[[\d;]*[A-Hfsu]/;
const DRAWING_CHARACTER = /[\u2500-\u259f]/;
const FEWEST_COLOURS_IN_A_PICTURE = 4;

/** A picture keeps its layout, where text is wrapped. Long coloured paragraphs are still text. */
function isPicture(text: string, width: number): boolean {
  if (MOVE.test(text)) return true;
  if ((text.match(COLOUR)?.length ?? 0) < FEWEST_COLOURS_IN_A_PICTURE) return false;
  const fits = (line: string): boolean => line.length <= width;
  return DRAWING_CHARACTER.test(text) || text.replace(COLOUR, '').split('\n').every(fits);
}

const ansiOf = (pipeCodes: unknown): string => toAnsi(parseMarkup(String(pipeCodes)));

function colouredText(text: string, config: Values): string {
  const kinds = Object.entries(LINE_PARTS).flatMap(([key, pattern]) =>
    config[key] ? { key, pattern, styles: [config[key]].flat().map(ansiOf) } : [],
  );
  const lines = text.split('\n');
  // An earlier line of dashes is the author's own.
  const tearAt = lines.findLastIndex((line) => LINE_PARTS.tearLineStyle.test(line));
  const coloured = lines.map((line, index) => {
    for (const { key, pattern, styles } of kinds) {
      const parts = key === 'tearLineStyle' && index !== tearAt ? null : pattern.exec(line);
      if (parts)
        return parts.slice(1).reduce((all, part, at) => all + (styles[at] ?? styles[0] ?? '') + part, '');
    }
    return line;
  });
  return coloured.join('\n');
}

/** The tosser keeps a network message's tear and origin lines apart. Readers expect them below the text. */
export function withOrigin({ body, meta }: MessageContent): string {
  const { ftn_tear_line: tear, ftn_origin: origin } = meta.FtnProperty ?? {};
  const lines = [tear, origin].filter((line) => typeof line === 'string' && !body.includes(line));
  return lines.length > 0 ? [body.trimEnd(), '', ...lines].join('\n') : body;
}

/** False if its end was more than the view can hold. */
export function showBody(view: MultiLineView, text: string, config: Values): boolean {
  if (!isPicture(text, view.getWidth()))
    return view.setText(colouredText(text, config), { scrollMode: 'start' });
  const tearAt = text.lastIndexOf('\n--- ');
  const picture = tearAt < 0 ? text : text.slice(0, tearAt) + view.getSGR() + text.slice(tearAt);
  view.setAnsi(picture.replace(/\|\d\d/g, ansiOf));
  return true;
}
