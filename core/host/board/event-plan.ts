import { survived } from '../../base/config/diagnostic.ts';
import { ignoreValue, leaveOut, type Rules, salvage } from '../../base/config/salvage.ts';
import { type ConfigObject, fillGaps, isConfigObject, withMembers } from '../../base/config/tree.ts';
import type { Steps } from '../../base/runtime/steps.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { SYSOP_RECIPIENT } from '../../engine/users/user.ts';
import { FEATURES } from '../../features/index.ts';
import { type ReadPlan, readSchedulerSteps } from '../../scheduler/settings/read-config.ts';
import { settingsSchema } from '../../scheduler/settings/schema.ts';
import { BUILT_IN_EVENTS, idleEventsOf } from './maintenance.ts';

/** For what events share. One that needs what is left out here is then left out too. */
const SHARED_RULES: Rules = [
  ['requirements|params.*', leaveOut('the events that need it do not run')],
  ['timezone', leaveOut("events keep this machine's time zone")],
  ['maxConcurrent|maxHistory|alert|requirements|params|services', ignoreValue],
];

/** The board's own events, its mods' and the sysop's. A flaw in one costs only that one. */
export function* planOf(
  config: BoardConfig,
  featureSettings: ReadonlyMap<string, unknown>,
  modEvents: ConfigObject,
): Steps<ReadPlan> {
  const ofFeatures = FEATURES.map((feature) => feature.events?.(config, featureSettings.get(feature.name)));
  const ownEvents: ConfigObject = Object.assign(idleEventsOf(config), ...ofFeatures, BUILT_IN_EVENTS);
  const builtInEvents = fillGaps(ownEvents, modEvents, 'nothing') as Record<string, ConfigObject>;
  yield;
  const { eventScheduler } = config;
  const { events } = eventScheduler;
  // There may be thousands of events, and they are judged one by one below.
  const settings = isConfigObject(events) ? withMembers(eventScheduler, { events: {} }) : eventScheduler;
  const shared = salvage(settingsSchema, settings, SHARED_RULES, { path: ['eventScheduler'] });
  const tree = shared.value ? withMembers<ConfigObject>(shared.value, { events }) : eventScheduler;
  const options = { builtInEvents, email: config.email, defaultUser: SYSOP_RECIPIENT };
  const { plan, diagnostics } = yield* readSchedulerSteps(tree, options);
  if (!shared.value) return { plan, diagnostics: diagnostics.map((each) => survived(each, 'no event runs')) };
  return {
    plan,
    diagnostics: [...shared.diagnostics, ...diagnostics.map((each) => survived(each, 'it is left out'))],
  };
}
