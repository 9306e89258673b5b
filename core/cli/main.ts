#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { loadChunk } from './chunk-loader.ts';
import { tuneForRunningSoon, tuneForStarting } from './v8-tuning.ts';

tuneForStarting();
tuneForRunningSoon();
loadChunk(fileURLToPath(new URL('../engine/run.cjs', import.meta.url)));
