// The settings of doors and bridges, and whether this machine has what they run.
import { warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { validate } from '../../base/config/validate.ts';
import { findPty } from '../../base/programs/terminal-process.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { Setup } from '../../engine/session/services.ts';
import type { Finding } from '../../tools/check/finding.ts';
import { asCallersMeet, type MenuGraph, type MenuNode } from '../../tools/check/menu-graph.ts';
import { findPrograms } from './command.ts';
import { bridgeSchema, doorSchema } from './settings.ts';

const pathOf = (name: string): { path: string[] } => ({ path: ['menus', name, 'config'] });

function checkDoor({ config }: Setup, { name, entry }: MenuNode): Finding[] {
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

function checkBridge({ name, entry }: MenuNode): Finding[] {
  // Whatever leads here may give the host in its `extraArgs`.
  return validate(bridgeSchema.partial({ host: true }), entry.config, pathOf(name)).diagnostics;
}

export function checkDoors(setup: Setup, graph: MenuGraph): Finding[] {
  return [...graph.nodes.values()].flatMap((node) => {
    const module = node.runner.kind === 'builtIn' && node.runner.name;
    if (module === 'abracadabra') return asCallersMeet(graph, node, checkDoor(setup, node));
    return module === 'telnet_bridge' ? asCallersMeet(graph, node, checkBridge(node)) : [];
  });
}
