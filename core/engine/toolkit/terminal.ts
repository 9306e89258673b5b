// What doors, transfers and the user's settings need to know of a caller's terminal, or do to it.

import { DEFAULT_FONT, findFont } from '../../screen/terminal/fonts.ts';
import type { Profile } from '../../screen/terminal/profile.ts';
import { type Client, visitOf } from '../menus/client.ts';
import type { Caller } from '../session/caller.ts';
import { applySavedHeight } from '../session/saved-height.ts';
import { sessionOf } from '../session/session.ts';

export const terminalProfileOf = (caller: Caller): Profile => sessionOf(caller).screen.profile;

/** An unknown name, or none, selects the usual font. */
export function selectFont(client: Client, name: string | undefined): void {
  visitOf(client).screen.setFont(findFont(name ?? '') ?? DEFAULT_FONT);
}

/** Gives the screen the height from the user's settings, unless the terminal has stated a size of its own. */
export const resizeToSavedHeight = (caller: Caller): void => applySavedHeight(sessionOf(caller));
