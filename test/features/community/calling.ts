import { expect } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { enterShippedBoard } from '../../support/shipped-board.ts';

/** Text that would change the screen if anything acted on its codes. */
export const CODES = '|04|UN{BN}%UN';

/** Logs a new user in to the shipped board. The first is the sysop. `open` takes them straight to a menu. */
export async function enter(running, name, options) {
  const caller = await enterShippedBoard(running, name, options);
  const session = running.board.nodes.all().find(({ user }) => user.username === name);
  const open = async (menu, wanted, extraArgs) => {
    await eventually(() => expect(session.program.current.isAtRest).toBe(true));
    await session.program.goto(session.program.current, menu, { extraArgs });
    await caller.sees(wanted);
  };
  const leave = async () => {
    caller.hangUp();
    await eventually(() => expect(session.hasEnded).toBe(true));
  };
  return Object.assign(caller, { session, open, leave, isHome: () => caller.sees(`Welcome, ${name}`) });
}
