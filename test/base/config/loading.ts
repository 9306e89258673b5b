import { join } from 'node:path';
import { ConfigError, formatDiagnostic } from '../../../core/base/config/diagnostic.ts';
import { loadDocument } from '../../../core/base/config/document.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Runs `load` on a folder of `files`. `report` is its diagnostics as printed, thrown or not. */
export function attempt(files, load) {
  const folder = scratchFolder(files);
  let outcome = { diagnostics: [] };
  try {
    outcome = load(folder);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    outcome = { diagnostics: error.diagnostics, files: error.files, threw: true };
  }
  const report = outcome.diagnostics.map((each) => formatDiagnostic(each, folder).replaceAll(folder, '.'));
  return { ...outcome, folder, report };
}

export function loadText(text, { files = {}, ...options } = {}) {
  return attempt({ 'a.hjson': text, ...files }, (folder) => loadDocument(join(folder, 'a.hjson'), options));
}
