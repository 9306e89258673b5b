// The MCI codes that show a caller's conference and area, and the system methods that change them.
import type { FeatureCode, FeatureSystemMethod } from '../../engine/feature/feature.ts';
import { type MessagePlace, messagePlaceOf, stepMessagePlace } from './message-place.ts';

function code(about: string, read: (place: MessagePlace) => string | undefined): FeatureCode<unknown> {
  return { about, read: (caller) => read(messagePlaceOf(caller)) ?? '' };
}

export const PLACE_CODES = {
  MA: code('message area name', ({ area }) => area?.name),
  ML: code('message area description', ({ area }) => area?.desc),
  MC: code('message conference name', ({ conference }) => conference?.name),
  CM: code('message conference description', ({ conference }) => conference?.desc),
};

function stepper(level: 'conference' | 'area', step: 1 | -1): FeatureSystemMethod {
  return {
    about: `goes to the ${step > 0 ? 'next' : 'previous'} message ${level}, and draws the menu again`,
    reads: [],
    leadsTo: 'same',
    async run(caller, menu): Promise<void> {
      await stepMessagePlace(caller, level, step);
      await menu.reload();
    },
  };
}

export const PLACE_METHODS = {
  prevConf: stepper('conference', -1),
  nextConf: stepper('conference', 1),
  prevArea: stepper('area', -1),
  nextArea: stepper('area', 1),
};
