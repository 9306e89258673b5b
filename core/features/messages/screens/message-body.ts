// A message's text in the reader. MT acts out colours and drawing on cells of its own, and drops the rest.

import { memoize } from '../../../base/runtime/memo.ts';
import { inTurns, Pace, type Steps } from '../../../base/runtime/steps.ts';
import { parseMarkup } from '../../../base/text/markup.ts';
import { splitLazily } from '../../../base/text/pieces.ts';
import { toAnsi } from '../../../base/text/styled.ts';
import {
  countDrawing,
  isWideDrawing,
  PICTURE_WIDTH,
  SAMPLE_LENGTH,
} from '../../../base/text/wide-drawing.ts';
import type { MultiLineView, Values } from '../../../engine/api.ts';
import type { MessageContent } from '../message.ts';

/** The parts of each kind of line, by the key of `config` that colours them. */
const LINE_PARTS = {
  quoteStyleLevel1: /^( ?[\p{L}\p{N}]{0,3})(>)(.*)$/u,
  tearLineStyle: /^(--- )(.+)$/,
  originStyle: /^( {1,2}\* )(Origin: )(.+)$/,
} as const;

const COLOUR = /\x1b\[[\d;:]*m|\x1b\[[01](?:;\d+){3}t/g;
// A bare `M` is left out, because that is how music starts.
const MOVE = /\x1b\[(?:[\d;]*[@-ILPSTXZ`abdefjksu]|\d+M)/;
const FEWEST_COLOURS_IN_A_PICTURE = 4;

/** A picture keeps its layout, where text is wrapped. Long coloured paragraphs are still text. */
export function isPicture(text: string, width: number): boolean {
  if (MOVE.test(text)) return true;
  const sample = text.slice(0, SAMPLE_LENGTH);
  const plain = sample.replace(COLOUR, '').replace(/\|\d\d/g, '');
  if (isWideDrawing(plain, width)) return true;
  if ((sample.match(COLOUR)?.length ?? 0) < FEWEST_COLOURS_IN_A_PICTURE) return false;
  const widest = width === PICTURE_WIDTH - 1 ? PICTURE_WIDTH : width;
  return (
    countDrawing(plain) > 0 || (sample === text && plain.split('\n').every((line) => line.length <= widest))
  );
}

const ansiOf = memoize(200, (pipeCodes: string): string => toAnsi(parseMarkup(pipeCodes)));

function* colouredLines(text: string, config: Values): Generator<string> {
  const kinds = Object.entries(LINE_PARTS).flatMap(([key, pattern]) =>
    config[key] ? { key, pattern, styles: [config[key]].flat().map(String).map(ansiOf) } : [],
  );
  // An earlier line of dashes is the author's own.
  const tearAt = text.lastIndexOf('\n--- ') + 1;
  const coloured = (line: string, isLastTear: boolean): string => {
    for (const { key, pattern, styles } of kinds) {
      const parts = key === 'tearLineStyle' && !isLastTear ? null : pattern.exec(line);
      if (parts)
        return parts.slice(1).reduce((all, part, at) => all + (styles[at] ?? styles[0] ?? '') + part, '');
    }
    return line;
  };
  let start = 0;
  for (const [line, end] of splitLazily(text, /\n/g)) {
    yield coloured(line, start === tearAt) + end;
    start += line.length + 1;
  }
}

function* withAnsiColours(text: string): Steps<string> {
  const pace = new Pace();
  let ansi = '';
  for (const [part, code] of splitLazily(text, /\|\d\d/g)) {
    ansi += part + ansiOf(code);
    if (pace.isDueAfter(code.length)) yield;
  }
  return ansi;
}

/** The tosser keeps a network message's tear and origin lines apart. Readers expect them below the text. */
export function withOrigin({ body, meta }: MessageContent): string {
  const { ftn_tear_line: tear, ftn_origin: origin } = meta.FtnProperty ?? {};
  const lines = [tear, origin].filter((line) => typeof line === 'string' && !body.includes(line));
  return lines.length > 0 ? [body.trimEnd(), '', ...lines].join('\n') : body;
}

/** False if its end was more than the view can hold. */
export async function showBody(view: MultiLineView, text: string, config: Values): Promise<boolean> {
  if (!isPicture(text, view.getWidth()))
    return view.loadText(colouredLines(text, config), { scrollMode: 'start' });
  const tearAt = Math.max(text.lastIndexOf('\n--- '), text.lastIndexOf('\n---\n'));
  const picture = tearAt < 0 ? text : text.slice(0, tearAt) + view.getSGR() + text.slice(tearAt);
  return view.loadAnsi(await inTurns(withAnsiColours(picture)));
}
