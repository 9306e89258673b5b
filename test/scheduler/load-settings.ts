import { join } from 'node:path';
import { loadDocument } from '../../core/base/config/document.ts';
import { scratchFolder } from '../support/scratch.ts';

/** HJSON as a board would pass it on: frozen, and knowing its lines. */
export function loadSettings(text) {
  return loadDocument(join(scratchFolder({ 'config.hjson': text }), 'config.hjson')).value;
}
