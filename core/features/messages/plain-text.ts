// A message for a reader who has no terminal of ours.
import { inTurns, Pace, type Steps } from '../../base/runtime/steps.ts';
import { splitLazily } from '../../base/text/pieces.ts';
import { PICTURE_WIDTH } from '../../base/text/wide-drawing.ts';
import { plainLines } from '../../engine/for-features.ts';
import type { MessageContent } from './message.ts';
import { isPicture, withOrigin } from './screens/message-body.ts';

const PIPE_COLOUR = /\|(?:[0-2]\d|3[01])/g;

function* linesOf(body: string, width: number): Steps<string[]> {
  const pace = new Pace();
  let text = '';
  for (const [part, code] of splitLazily(body, PIPE_COLOUR)) {
    text += part;
    if (pace.isDueAfter(code.length)) yield;
  }
  const isDrawn = isPicture(text, PICTURE_WIDTH);
  return yield* plainLines(text, isDrawn ? PICTURE_WIDTH : width, isDrawn);
}

export function plainLinesOf(message: MessageContent, width: number): Promise<string[]> {
  return inTurns(linesOf(withOrigin(message), width));
}
