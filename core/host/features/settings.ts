import type { Feature } from '../../engine/feature/feature.ts';

export interface WithSettings {
  /** What each feature's `load` gave, by the feature's name. */
  readonly settings: ReadonlyMap<string, unknown>;
}

export function settingsOf<Settings>(
  { settings }: WithSettings,
  { name }: Feature<string, unknown, Settings>,
): Settings {
  return settings.get(name) as Settings;
}
