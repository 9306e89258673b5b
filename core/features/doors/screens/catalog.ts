import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { Abracadabra } from './abracadabra.ts';
import { TelnetBridge } from './telnet-bridge.ts';

export const DOOR_MODULES: Readonly<Record<string, BuiltInModule>> = {
  abracadabra: { ModuleClass: Abracadabra, about: 'a door on this machine', forms: {}, methods: [] },
  telnet_bridge: { ModuleClass: TelnetBridge, about: 'a call to another system', forms: {}, methods: [] },
};
