// The steps by which a menu appears, in the order that ENiGMA½ documents.

import { scrolledMci } from '../../screen/art/mci.ts';
import type { MciData, MenuModule } from './menu-module.ts';
import { NavigationError } from './navigation-error.ts';
import { pageBreakFor, pause, pausePromptName } from './pause.ts';
import { requirePrompt } from './prompt.ts';
import { MissingArtError, showArt } from './show-art.ts';
import type { Visit } from './visit.ts';

async function showMenuArt(visit: Visit, { menuConfig }: MenuModule): Promise<MciData> {
  const { art, prompt: promptName, config } = menuConfig;
  const { screen } = visit;
  const mciData: MciData = {};
  if (art !== undefined) {
    try {
      const pageBreak = config.pause === 'pageBreak' ? pageBreakFor(visit, config) : undefined;
      mciData.menu = (await showArt(visit, art, config, pageBreak)).mciMap;
    } catch (error) {
      if (!(error instanceof MissingArtError)) throw error;
    }
  }
  if (promptName !== undefined) {
    const prompt = requirePrompt(visit, promptName);
    const { scrolled } = screen;
    const { font, encodedAs } = config;
    mciData.prompt = (await showArt(visit, prompt.art, { font, encodedAs, ...prompt.config })).mciMap;
    if (mciData.menu && screen.scrolled > scrolled)
      mciData.menu = scrolledMci(mciData.menu, screen.scrolled - scrolled);
  }
  return mciData;
}

/** Moves on, if the menu has no form or prompt to wait with. */
export async function advance(visit: Visit, { menuConfig }: MenuModule): Promise<void> {
  if (visit.hasEnded || !visit.stack.advancesItself(visit.name)) return;
  const { nextTimeout, pause: pauses } = menuConfig.config;
  if (nextTimeout) {
    await visit.sleep(nextTimeout);
    visit.stack.noteWait();
  }
  try {
    await visit.stack.next(visit);
  } catch (error) {
    if (!(error instanceof NavigationError) || error.fault !== 'noPrevious') throw error;
    // The board's only screen: let the caller look at it.
    if (!pauses) await visit.readKey();
    visit.session.end();
  }
}

/** A mod may leave from any hook, so each step first looks whether the caller is still here. */
export async function runLifecycle(visit: Visit, module: MenuModule): Promise<void> {
  await visit.call(module.displayQueuedInterruptions, module, []);
  if (visit.hasEnded) return;
  await visit.call(module.beforeArt, module, []);
  if (visit.hasEnded) return;
  const mciData = await showMenuArt(visit, module);
  if (visit.hasEnded) return;
  await visit.call(module.mciReady, module, [mciData]);
  if (visit.hasEnded) return;
  const { config } = module.menuConfig;
  if (config.pause) await pause(visit, pausePromptName(config, 'end'), { col: 1, ...config.pausePosition });
  await module.finishedLoading();
  await advance(visit, module);
}
