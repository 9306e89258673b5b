import type { Canvas } from './ui.ts';
import type { Visit } from './visit.ts';

const NOTICE_MS = 3000;

export function paintNotice(screen: Canvas, text: string, hint: string): void {
  screen.clear();
  screen.showCursor(false);
  screen.paint(2, 3, text, '|15');
  screen.paint(4, 3, hint);
  screen.moveTo(6, 1);
}

/** Tells the caller something on a screen of its own, which needs no art. A key or a short wait ends it. */
export async function showNotice(visit: Visit, text: string): Promise<void> {
  paintNotice(visit.ui.screen, text, 'Press any key.');
  await visit.whileStill(() => visit.readKeyWithin(NOTICE_MS));
}
