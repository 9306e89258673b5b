import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { checkBridge, checkDoor } from '../check-doors.ts';
import type { Doors } from '../running-doors.ts';

export const DOOR_MODULES: Readonly<Record<string, BuiltInModule<Doors>>> = {
  abracadabra: {
    load: async () => (await import('./abracadabra.ts')).Abracadabra,
    about: 'a door on this machine',
    forms: {},
    methods: [],
    check: checkDoor,
  },
  telnet_bridge: {
    load: async () => (await import('./telnet-bridge.ts')).TelnetBridge,
    about: 'a call to another system',
    forms: {},
    methods: [],
    check: checkBridge,
  },
};
