import { format } from '../../base/text/format.ts';
import { toAnsi } from '../../base/text/styled.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import type { Interruption } from '../session/interruption.ts';
import { NavigationError } from './navigation-error.ts';
import { pause } from './pause.ts';
import { payOwedNewLine, showArt, unlessMissing } from './show-art.ts';
import { ViewController } from './view-controller.ts';
import type { Visit } from './visit.ts';

const UNPAUSED_POP_UP_MS = 2000;

function interruptMode(visit: Visit): string {
  return String(visit.menuConfig.config.interrupt ?? 'queued').toLowerCase();
}

async function showOptionalArt(visit: Visit, art: string | Buffer | undefined): Promise<void> {
  const shown = art !== undefined && (await unlessMissing(showArt(visit, art, { encoding: 'utf8' })));
  if (!shown) return;
  const form = new ViewController({ client: visit.client, noInput: true });
  await form.loadFromPromptConfig({ mciMap: shown.mciMap, config: {} });
  form.detachClientEvents();
  payOwedNewLine(visit);
  if (visit.screen.col > 1) visit.screen.newLine();
}

async function show(visit: Visit, { text = [], contents, header, footer }: Interruption): Promise<void> {
  const lines =
    typeof text === 'string' ? text.split(/\r?\n/).map((line) => format(line, {}, visit.lookUpCode)) : text;
  await showOptionalArt(visit, header);
  await showOptionalArt(visit, contents === undefined ? undefined : Buffer.from(contents));
  visit.client.term.write(lines.map((line) => `${toAnsi(line)}\n`).join(''));
  visit.screen.pen = Pen.DEFAULT;
  await showOptionalArt(visit, footer);
}

async function showAll(visit: Visit): Promise<void> {
  const { interruptions } = visit.session;
  visit.screen.clear();
  for (let next = interruptions.shift(); next; next = interruptions.shift()) {
    await show(visit, next);
    if (next.pause === false) continue;
    await pause(visit, 'pause', { row: visit.screen.height });
    visit.screen.clear();
  }
}

/** Shows what is waiting for the caller, oldest first, and leaves the screen clear if there was any. */
export async function showInterruptions(visit: Visit): Promise<void> {
  if (visit.session.interruptions.length === 0 || visit.hasEnded || interruptMode(visit) === 'never') return;
  await visit.hold(() => visit.whileStill(() => showAll(visit)));
}

/** Shows what is waiting, and then makes a move. If that is refused, the menu's screen comes back. */
export async function moveAfterInterruptions(from: Visit, move: () => Promise<void>): Promise<void> {
  if (from.session.interruptions.length === 0) return move();
  const before = from.screen.snapshot();
  await showInterruptions(from);
  await move().catch((error: unknown) => {
    if (error instanceof NavigationError) from.screen.restore(before);
    throw error;
  });
}

/** On a menu with `interrupt: realtime`, shows what is waiting at once, and then brings the menu back. */
export function interruptNow(visit: Visit): void {
  const last = visit.session.interruptions.at(-1);
  if (!last || !visit.isAtRest || interruptMode(visit) !== 'realtime') return;
  visit.guard(() =>
    visit.popUp(async (popUp) => {
      await showInterruptions(popUp);
      if (last.pause === false) await popUp.readKeyWithin(UNPAUSED_POP_UP_MS);
    }),
  );
}
