import { defineFeature } from '../../engine/feature/feature.ts';
import { RunningDoors } from './running-doors.ts';
import { DOOR_MODULES } from './screens/catalog.ts';

export const doors = defineFeature({
  name: 'doors',
  open: (context) => ({ context, running: new RunningDoors() }),
  stop: ({ running }) => running.ended(),
  modules: DOOR_MODULES,
});
