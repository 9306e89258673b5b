import type { DefaultNames } from '../../../engine/config/default-menus.ts';
import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import type { ConsoleContext } from '../context.ts';

export const CONSOLE_MODULES: Readonly<Record<string, BuiltInModule<ConsoleContext>>> = {
  wfc: {
    load: async () => (await import('./wfc.ts')).WaitingForCaller,
    about: "the sysop's console",
    opens: { chatMenuName: 'sysopChat' },
    forms: {
      0: { art: 'main', views: [1] },
      2: { art: 'fullLog', views: [1] },
      4: { art: 'backlog', views: [1] },
    },
    methods: [
      'setNodeStatusSelection',
      'selectPagingNode',
      'dismissPage',
      'messageSelectedNode',
      'messageAllNodes',
      'chatWithSelectedNode',
      'watchSelectedNode',
      'kickSelectedNode',
      'kickNodeYes',
      'kickNodeNo',
      'toggleAvailable',
      'toggleVisible',
      'cycleLogLevel',
      'displayHelp',
      'displayBacklog',
      'exitBacklog',
      'displayFullLog',
      'exitFullLog',
      'scrollFullLogDetailPageUp',
      'scrollFullLogDetailPageDown',
    ],
  },
  scheduled_events: {
    load: async () => (await import('./scheduled-events.ts')).ScheduledEvents,
    about: "the scheduler's events and runs, for sysops",
    forms: { 0: { views: [1, 2] } },
    methods: ['runEvent', 'pauseOrResume'],
  },
};

export const CONSOLE_DEFAULTS: DefaultNames = { menus: ['sysop', 'events', 'wfc'] };
