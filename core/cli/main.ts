#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { loadChunk } from './chunk-loader.ts';
import { followLoad, startLean } from './v8-tuning.ts';

startLean();
followLoad();
loadChunk(fileURLToPath(new URL('../engine/run.cjs', import.meta.url)));
