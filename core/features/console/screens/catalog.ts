import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { WaitingForCaller } from './wfc.ts';

export const WFC_MODULES: Readonly<Record<string, BuiltInModule>> = {
  wfc: {
    ModuleClass: WaitingForCaller,
    about: "the sysop's console",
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
};
