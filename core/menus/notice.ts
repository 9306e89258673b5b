import { Pen } from '../terminal/pen.ts';
import type { Visit } from './visit.ts';

const NOTICE_MS = 3000;
const BRIGHT = Pen.DEFAULT.withSgr([1]);

/** Tells the caller something on a screen of its own, which needs no art. A key or a short wait ends it. */
export async function showNotice(visit: Visit, text: string): Promise<void> {
  const { screen } = visit;
  screen.clear();
  screen.showCursor(false);
  screen.paint(2, 3, text, BRIGHT);
  screen.paint(4, 3, 'Press any key.', Pen.DEFAULT);
  screen.moveTo(6, 1);
  await visit.whileStill(() => visit.readKeyWithin(NOTICE_MS));
}
