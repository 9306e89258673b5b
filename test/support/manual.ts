import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const DOCS = join(import.meta.dirname, '../../docs');

/** From the checkout. */
export const MANUAL_PAGES = readdirSync(DOCS, { recursive: true }).flatMap((path) =>
  path.endsWith('.md') ? `docs/${path}` : [],
);

/** A page by its file's name, whichever group it is in. */
export const readPage = (name) =>
  readFileSync(
    join(
      DOCS,
      '..',
      MANUAL_PAGES.find((path) => basename(path) === name),
    ),
    'utf8',
  );
