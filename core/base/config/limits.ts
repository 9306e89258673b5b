export const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** Blocks and lists inside one another, and references that lead to references. */
export const MAX_DEPTH = 64;
/** A main file and all that it includes. */
export const MAX_FILES = 256;
/** Values in a document, counting a referenced block once for each use. */
export const MAX_VALUES = 500_000;
