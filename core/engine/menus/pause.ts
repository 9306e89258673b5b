import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import type { MenuSettings } from '../config/menu-schema.ts';
import { noteStandIn } from '../session/stand-ins.ts';
import { type PageBreak, payOwedNewLine, showArt, unlessMissing } from './show-art.ts';
import { ViewController } from './view-controller.ts';
import type { Visit } from './visit.ts';

export interface Position {
  readonly row?: number | undefined;
  readonly col?: number | undefined;
}

/** The prompt that a menu shows at its end, or between the pages of its art. */
export function pausePromptName({ pause, pausePrompt }: MenuSettings, at: 'end' | 'page'): string {
  const named = typeof pausePrompt === 'string' ? pausePrompt : pausePrompt?.[at];
  if (named) return named;
  if (at === 'page') return 'pausePage';
  return typeof pause === 'string' && pause !== 'end' && pause !== 'pageBreak' ? pause : 'pause';
}

async function showPausePrompt(visit: Visit, name: string): Promise<ViewController | undefined> {
  const { screen, theme, session } = visit;
  const prompt = theme.prompts.get(name) ?? theme.prompts.get('pause');
  if (!theme.prompts.has(name) && name !== 'pause' && name !== 'pausePage')
    noteStandIn(
      session.services.setup.config,
      session.log,
      `There is no prompt "${name}", so the usual pause stands in`,
    );
  const shown = await unlessMissing(showArt(visit, prompt?.art, { ...prompt?.config, trailingLF: false }));
  if (!shown) {
    screen.paint(screen.row, screen.col, 'Press any key.', Pen.DEFAULT);
    return undefined;
  }
  const form = new ViewController({ client: visit.client, noInput: true });
  await form.loadFromPromptConfig({ mciMap: shown.mciMap, config: prompt });
  return form;
}

/** Shows a prompt at the cursor, or at `position`, waits for a key, and takes the prompt away again. */
export function pause(visit: Visit, promptName: string, position: Position = {}): Promise<KeyPress> {
  return visit.hold(async () => {
    const { screen } = visit;
    if (position.row === undefined) payOwedNewLine(visit);
    screen.moveTo(position.row ?? screen.row, position.col ?? (position.row === undefined ? screen.col : 1));
    const firstLine = screen.row + screen.scrolled;
    const before = screen.snapshot();
    const { scrolled } = screen;
    const form = await showPausePrompt(visit, promptName);
    const lastRow = screen.row;
    screen.showCursor(false);
    const press = await visit.readKey();
    form?.detachClientEvents();
    screen.eraseRows(firstLine - screen.scrolled, lastRow);
    screen.moveTo(firstLine - screen.scrolled, 1);
    if (screen.scrolled === scrolled) screen.restoreRows(before, screen.row, lastRow);
    screen.pen = Pen.DEFAULT;
    return press;
  });
}

export function pageBreakFor(visit: Visit, settings: MenuSettings): PageBreak {
  const name = pausePromptName(settings, 'page');
  const { continuousKey, quitKey } = visit.theme.prompts.get(name)?.config ?? {};
  return async () => {
    const { row, col, scrolled } = visit.screen;
    const { ch, key } = await pause(visit, name, settings.pausePosition);
    visit.screen.moveTo(row - (visit.screen.scrolled - scrolled), col);
    const is = (wanted: unknown): boolean =>
      [ch?.toLowerCase(), key?.name].includes(String(wanted).toLowerCase());
    return is(quitKey) ? 'quit' : is(continuousKey) ? 'continue' : 'page';
  };
}
