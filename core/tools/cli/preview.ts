import { setTimeout as sleep } from 'node:timers/promises';
import { formatDiagnostic } from '../../base/config/diagnostic.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { withMembers } from '../../base/config/tree.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { type Log, type LogMethod, silentLog } from '../../base/runtime/log.ts';
import { printable } from '../../base/text/width.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import { LocalConnection } from '../../engine/servers/local-connection.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { FEATURES } from '../../features/index.ts';
import type { Board } from '../../host/board/board.ts';
import { type BoardSetup, loadSetup } from '../../host/board/setup.ts';
import { handleUncaughtErrors } from '../../host/control/uncaught.ts';
import { loadBuiltInModules } from '../../host/features/built-ins.ts';
import type { Screen } from '../../screen/terminal/screen.ts';
import { type BoardWatch, watchBoard } from '../reload/reloader.ts';
import { exitSoon } from './exit-soon.ts';
import { openSampleBoard, unattendedConnection } from './preview-samples.ts';
import { PreviewStack, sessionWithout } from './preview-stack.ts';

interface PreviewFlags extends BoardOption {
  readonly theme?: string;
  readonly watch?: boolean;
  readonly text?: boolean;
}

const POLL_MS = 20;
/** A mod in callback style may still be drawing when nothing waits for it. */
const CALM_MS = 100;
const MAX_SETTLING_MS = 5000;
const MAX_NOTES = 20;

function requireKnown(kind: string, name: string, known: readonly string[], otherwise: string): void {
  if (known.includes(name)) return;
  throw new SysopError(printable(`There is no ${kind} "${name}". ${suggestOr(name, known, otherwise)}`));
}

/** Keeps what a sysop would want to know of what the board logs. */
function notingLog(notes: Set<string>): Log {
  const noting =
    (isWanted: (message: string, fields: object) => boolean): LogMethod =>
    (fields: object | string, text: string = ''): void => {
      const message = typeof fields === 'string' ? fields : text;
      if (notes.size < MAX_NOTES && isWanted(message, Object(fields))) notes.add(printable(message));
    };
  const log: Log = {
    ...silentLog,
    warn: noting((message) => /^(Some saved files|There is no (art|prompt))/.test(message)),
    // A broken save has been on the screen already.
    error: noting((_, fields) => !('file' in fields)),
    child: () => log,
  };
  return log;
}

/** Nobody is logged off for being idle, no pop-up gets in the way, and the terminal need not be asked. */
function forPreview(setup: BoardSetup, terminalType: string): BoardSetup {
  const { config, settings } = setup;
  const forceOutputEncoding = config.term.cp437TermList.includes(terminalType) ? 'cp437' : 'utf8';
  return {
    ...setup,
    config: withMembers(config, {
      users: withMembers(config.users, { idleLogoutSeconds: 0, preAuthIdleLogoutSeconds: 0 }),
      term: withMembers(config.term, { forceOutputEncoding }),
    }),
    settings: new Map(
      FEATURES.map(({ name, previewSettings = (same) => same }) => [
        name,
        previewSettings(settings.get(name)),
      ]),
    ),
  };
}

function plainText(screen: Screen): string {
  const lines = screen.snapshot().rows.map((row) => row.text);
  return lines.join('\n').trimEnd();
}

/** Waits until the menu waits for a key or has nothing left to do. */
async function settle(stack: PreviewStack): Promise<void> {
  for (let waited = 0, calm = 0; waited < MAX_SETTLING_MS && calm < CALM_MS; waited += POLL_MS) {
    await sleep(POLL_MS);
    const { current, session, failure } = stack;
    if (session.hasEnded || failure) return;
    calm = current.isAtRest || session.line.input.consumer?.wantsKey() ? calm + POLL_MS : 0;
  }
}

/** Runs until the call ends. The menu is built again for each new size, as a smaller one cuts it off. */
async function attend(stack: PreviewStack): Promise<void> {
  const { session } = stack;
  // The line has heard of the new size by now, as it began to listen first.
  const resized = (): void => {
    session.line.applySize();
    stack.redraw();
  };
  process.stdout.on('resize', resized);
  if (!session.hasEnded) await stack.stopped;
  process.stdout.off('resize', resized);
}

function followSaves(
  board: Board,
  files: readonly string[],
  stack: PreviewStack,
  notes: Set<string>,
): Promise<BoardWatch> {
  return watchBoard(board, {
    files,
    async onResult({ errors }): Promise<void> {
      await board.replaceSetup(forPreview(board.setup, stack.session.connection.terminalType));
      notes.clear();
      stack.redraw(errors.map((error) => formatDiagnostic(error, process.cwd())));
    },
  });
}

export async function preview(menu: string, flags: PreviewFlags): Promise<void> {
  const { value: loaded, files } = loadSetup(flags.board);
  const themes = loaded.themes.all.map(({ id }) => id).filter(Boolean);
  const { defaults } = loaded.themes;
  const menus = [...Object.keys(loaded.menus.menus), ...defaults.names('menus')];
  if (!defaults.has('menus', menu)) requireKnown('menu', menu, menus, '"lightbar map" lists the menus.');
  if (flags.theme !== undefined)
    requireKnown('theme', flags.theme, themes, `This board has ${themes.join(', ') || 'none'}.`);

  const { stdin: input, stdout: output, env } = process;
  const isText = flags.text || !input.isTTY || !output.isTTY;
  const isWatching = !isText && flags.watch === true;
  const connection = isText
    ? unattendedConnection('Local')
    : new LocalConnection({ input, output, type: env.TERM ?? '' });
  const setup = forPreview(loaded, connection.terminalType);
  const notes = new Set<string>();
  const { board, sysop } = await openSampleBoard(setup, notingLog(notes));
  await board.replaceSetup(setup);
  if (flags.theme !== undefined) await sysop.persistProperty(UserProperty.ThemeId, flags.theme);

  const skipped = ['acs', 'nextTimeout', ...(isText ? ['baudRate'] : [])];
  const session = sessionWithout(skipped, menu, connection, board);
  const stack = new PreviewStack(session, board.mods, { menu, isWatching });
  handleUncaughtErrors(board);
  let watch: BoardWatch | undefined;
  try {
    // For the codes that mods add. Their start-up work may reach outside the board, so it is not run.
    board.mods.start({ initialize: false });
    await Promise.all([board.mods.ready(), loadBuiltInModules()]);
    // A mod that did not start says so again if its menu is opened.
    notes.clear();
    await session.logIn(sysop);
    if (isWatching) watch = await followSaves(board, files, stack, notes);
    await session.run(stack);
    if (isText) await settle(stack);
    else await attend(stack);
    if (isText && !stack.failure) console.log(plainText(session.screen));
  } finally {
    session.end();
    await watch?.close();
    await board.stop();
    exitSoon();
  }
  for (const note of notes) console.error(note);
  if (stack.failure) throw new SysopError(printable(stack.failure));
}
