// The settings of doors and bridges, and whether this machine has what they run.

import { type Diagnostic, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { validate } from '../../base/config/validate.ts';
import { findPty } from '../../base/programs/terminal-process.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { MenuUse } from '../../engine/feature/built-in-module.ts';
import { findPrograms } from './command.ts';
import { bridgeSchema, doorSchema } from './settings.ts';

const pathOf = (name: string): { path: string[] } => ({ path: ['menus', name, 'config'] });

export function checkDoor({ name, entry }: MenuUse, config: BoardConfig): Diagnostic[] {
  const { value: door, diagnostics } = validate(doorSchema, entry.config, {
    ...pathOf(name),
    at: locate(entry),
  });
  if (!door) return diagnostics;
  try {
    findPrograms(door, config.paths);
    findPty();
    return [];
  } catch (error) {
    const message = `The door "${door.name}" cannot start. ${toError(error).message}.`;
    return [warningAt(locate(entry.config, 'cmd'), message)];
  }
}

export function checkBridge({ name, entry }: MenuUse): Diagnostic[] {
  // Whatever leads here may give the host in its `extraArgs`.
  return validate(bridgeSchema.partial({ host: true }), entry.config, pathOf(name)).diagnostics;
}
