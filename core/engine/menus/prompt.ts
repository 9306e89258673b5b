import type { PromptEntry } from '../config/menu-schema.ts';
import { findPrompt } from '../themes/themes.ts';
import type { MenuModule, ShownArt } from './menu-module.ts';
import type { Position } from './pause.ts';
import { showArt } from './show-art.ts';
import { ViewController } from './view-controller.ts';
import type { Visit } from './visit.ts';

export interface PromptRequest {
  readonly formName: string;
  readonly formId: number;
  readonly promptName: string;
  /** A form that gives up the focus meanwhile. */
  readonly prevFormName?: string | undefined;
  /** The cursor's, unless given. */
  readonly position?: Position | undefined;
}

export interface PromptOptions {
  /** Brings back what was under the prompt. */
  readonly clearAtSubmit?: boolean;
  readonly submitNotify?: () => void;
}

export function requirePrompt({ theme }: Visit, name: string): PromptEntry {
  const prompt = findPrompt(theme, name);
  if (!prompt) throw new Error(`There is no prompt named "${name}"`);
  return prompt;
}

/** Asks something in the middle of a menu. */
export async function showPrompt(
  visit: Visit,
  module: MenuModule,
  { formName, formId, promptName, prevFormName, position }: PromptRequest,
  { clearAtSubmit, submitNotify }: PromptOptions,
): Promise<ShownArt> {
  const { screen } = visit;
  const prompt = requirePrompt(visit, promptName);
  const previous = module.viewControllers[prevFormName ?? ''];
  const form = module.addViewController(formName, new ViewController({ client: visit.client, formId }));
  previous?.suspend();
  if (position) screen.moveTo(position.row ?? screen.row, position.col ?? 1);
  const before = screen.snapshot();
  const { clears } = screen;
  const art = await showArt(visit, prompt.art, { ...prompt.config, trailingLF: false });
  const lastRow = screen.row;
  const putAway = (): void => {
    submitNotify?.();
    if (visit.hasEnded || module.viewControllers[formName] !== form) return;
    module.removeViewController(formName);
    if (clearAtSubmit && screen.clears === clears) {
      screen.restoreRows(before, before.row, lastRow);
      previous?.redrawAll();
    }
    previous?.setFocus(true);
  };
  await form.loadFromPromptConfig({ mciMap: art.mciMap, config: prompt, submitNotify: putAway });
  return art;
}
