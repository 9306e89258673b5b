// One warning for each feature of ENiGMA½'s that the board asks for and Lightbar does not have.
import { warningAt } from '../../base/config/diagnostic.ts';
import { locate, type SourceLocation } from '../../base/config/source-location.ts';
import { isConfigObject, member } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import type { Setup } from '../../engine/session/services.ts';
import { LACKING_METHODS, LACKING_SETTINGS } from './enigma-names.ts';
import type { Finding } from './finding.ts';
import { choicesOf } from './menu-actions.ts';
import type { MenuGraph, MenuNode } from './menu-graph.ts';

interface Use {
  readonly feature: string;
  /** The module, method or setting. */
  readonly name: string;
  readonly at: SourceLocation | undefined;
  readonly menu?: string;
}

function usesInConfig({ config }: Setup): Use[] {
  return [...LACKING_SETTINGS].flatMap(([name, feature]) => {
    const path = name.split('.');
    const block = path.slice(0, -1).reduce<unknown>(member, config);
    const key = path.at(-1) ?? '';
    const value = member(block, key);
    const isWanted = value === true || (isConfigObject(value) && Object.keys(value).length > 0);
    return isWanted ? { feature, name, at: locate(block as object, key) } : [];
  });
}

function usesInMenu({ name: menu, entry, runner, actions }: MenuNode): Use[] {
  const methods = [...actions, ...choicesOf(entry, 'next')].flatMap(({ spec, at }) => {
    const { type, name } = parseAssetSpec(spec);
    const feature = type === 'systemMethod' && LACKING_METHODS.get(name);
    return feature ? { feature, name, at, menu } : [];
  });
  return runner.kind === 'lacking' ? [{ ...runner, at: locate(entry, 'module'), menu }, ...methods] : methods;
}

export function checkLacking(setup: Setup, graph: MenuGraph): Finding[] {
  const uses = [...usesInConfig(setup), ...[...graph.nodes.values()].flatMap(usesInMenu)];
  return [...new Set(uses.map(({ feature }) => feature))].map((feature) => {
    const own = uses.filter((use) => use.feature === feature);
    const menus = new Set(own.flatMap(({ menu }) => menu ?? []));
    const failing =
      menus.size > 1
        ? `${menus.size} menus tell callers that they are`
        : `The menu ${quoted(menus)} tells callers that it is`;
    const effect =
      menus.size > 0
        ? `${failing} not available. Take out what leads there.`
        : 'The setting has no effect. Turn it off, or remove it.';
    return warningAt(
      own[0]?.at,
      `Lightbar lacks ${feature} (${quoted(own.map(({ name }) => name))}). ${effect}`,
    );
  });
}
