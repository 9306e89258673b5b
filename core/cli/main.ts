#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { followLoad, startLean } from '../runtime/v8-tuning.ts';
import { loadChunk } from './chunk-loader.ts';

startLean();
followLoad();
loadChunk(fileURLToPath(new URL('../engine/run.cjs', import.meta.url)));
