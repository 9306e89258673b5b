import { defineFeature } from '../../engine/feature/feature.ts';
import { messages } from '../messages/index.ts';
import { GOPHER_FLAW_RULES, gopherSchema, loadSettings } from './settings.ts';

/** A Gopher server (RFC 1436), for static files and the message areas that the sysop exposes. */
export const gopher = defineFeature({
  name: 'gopher',
  needs: [messages],
  config: { 'contentServers.gopher': gopherSchema },
  flawRules: GOPHER_FLAW_RULES,
  load: loadSettings,
  isOn: (_, settings) => settings.enabled,
  open: async (context) => new (await import('./server.ts')).GopherServer(context),
  start: (server) => server.start(),
});
