// The board's `fileBase` as typed values, with absolute paths. A mistake in an area closes only that area.
import { findAcsProblem } from '../../base/acs/acs.ts';
import { type Diagnostic, errorAt, tidyDiagnostics, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { type ConfigObject, member } from '../../base/config/tree.ts';
import { validate } from '../../base/config/validate.ts';
import { toError } from '../../base/runtime/errors.ts';
import { compareNames } from '../../base/text/sort-order.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { boardPath } from '../../engine/config/board-paths.ts';
import type { FileArea, StorageLocation } from './areas.ts';
import { fileAreaSchema, fileSettingsSchema } from './config-schema.ts';
import { tagsOf } from './file-text.ts';

/** How to find one kind of description in an archive. */
export interface DescriptionRule {
  /** The best first. */
  readonly names: readonly RegExp[];
  readonly maxBytes: number;
}

export interface FileConfig {
  /** In the order shown, without those that have a mistake. */
  readonly areas: ReadonlyMap<string, FileArea>;
  readonly storage: ReadonlyMap<string, StorageLocation>;
  readonly desc: DescriptionRule;
  readonly descLong: DescriptionRule;
  readonly yearPatterns: readonly RegExp[];
  readonly uploadLimits: { readonly fileBytes: number; readonly batchBytes: number; readonly files: number };
  readonly tokenLifeMs: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** ENiGMA½ keeps attachments and temporary downloads in these. They are never listed. */
const INTERNAL_AREAS: readonly string[] = ['system_message_attachment', 'system_temporary_download'];

const DESC_NAMES = [/(^|\/)file_id\.ans$/i, /(^|\/)file_id\.diz$/i, /(^|\/)(desc\.sdi|file\.(des|sdi))$/i];
const DESC_LONG_NAMES = [/^[^/]+\.nfo$/i, /(^|\/)(readme(\.(1st|now|txt|md))?|read\.me)$/i, /\.nfo$/i];
const YEAR_PATTERNS = [
  /(?:\(c\)|©|copyright|\()\s{0,3}((?:19|20)\d\d)\b/i,
  /\b\d\d?[-/.]\d\d?[-/.]((?:19|20)\d\d|[789]\d)\b/,
  /\b((?:19[7-9]|20\d)\d)\b/,
  /'([789]\d)\b/,
];

const RIGHTS = ['read', 'write', 'download'] as const;

function readStorage(
  tags: ConfigObject,
  absolute: (path: string) => string,
  faults: Diagnostic[],
): Map<string, StorageLocation> {
  const storage = new Map<string, StorageLocation>();
  for (const [tag, value] of Object.entries(tags)) {
    const written = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    const folder = written.replace(/[/\\]\*$/, '');
    if (folder === '' || /[*\0]/.test(folder)) {
      const fix = 'Write it like "games", or like "games/*" to include the folders inside.';
      faults.push(errorAt(locate(tags, tag), `The storage tag ${tag} does not name a folder. ${fix}`));
    } else storage.set(tag, { tag, folder: absolute(folder), isRecursive: folder !== written });
  }
  return storage;
}

function readArea(
  { areas, storageTags }: { readonly areas: ConfigObject; readonly storageTags: ConfigObject },
  tag: string,
  storage: FileConfig['storage'],
  faults: Diagnostic[],
): FileArea | undefined {
  const options = { path: ['fileBase', 'areas', tag], at: locate(areas, tag) };
  const { value: entry, diagnostics } = validate(fileAreaSchema, areas[tag], options);
  faults.push(...diagnostics);
  if (!entry) return undefined;
  const { acs = {} } = entry;
  for (const right of RIGHTS) {
    const problem = acs[right] ? findAcsProblem(acs[right]) : undefined;
    if (problem)
      faults.push((problem.severity === 'error' ? errorAt : warningAt)(locate(acs, right), problem.message));
  }
  const named = [...new Set([entry.storageTags].flat())];
  const refuse = (cause: string): void =>
    void faults.push(errorAt(locate(entry, 'storageTags'), `The file area ${tag} is closed: ${cause}`));
  // A misspelt right would leave the area open by default.
  const strayRight = Object.keys(acs).find((key) => !RIGHTS.some((right) => right === key));
  if (strayRight !== undefined) {
    const message = `The file area ${tag} is closed: "${strayRight}" is not read, write or download.`;
    return void faults.push(errorAt(locate(acs, strayRight), message));
  }
  if (named.length === 0) refuse('it has no storageTags. Name one from fileBase.storageTags.');
  // A tag that is listed but faulty has had its own message.
  for (const name of named.filter((each) => !Object.hasOwn(storageTags, each))) {
    const fix = suggestOr(name, Object.keys(storageTags), 'Add it to fileBase.storageTags.');
    refuse(`there is no storage tag "${name}". ${fix}`);
  }
  const [first, ...rest] = named.flatMap((name) => storage.get(name) ?? []);
  if (!first || rest.length + 1 < named.length) return undefined;
  return {
    tag,
    name: entry.name ?? tag,
    desc: entry.desc ?? '',
    sort: String(entry.sort ?? entry.name ?? tag),
    storage: [first, ...rest],
    tags: tagsOf(entry.hashTags),
    acs: {
      read: acs.read || 'GM[users]',
      write: acs.write || 'GM[sysops]',
      download: acs.download || 'GM[users]',
    },
  };
}

function compiled(patterns: readonly string[], faults: Diagnostic[]): RegExp[] {
  return patterns.flatMap((pattern, index) => {
    try {
      return new RegExp(pattern, 'i');
    } catch (error) {
      faults.push(warningAt(locate(patterns, index), `This pattern is not used. ${toError(error).message}`));
      return [];
    }
  });
}

function read(config: BoardConfig): FileConfig {
  const options = { path: ['fileBase'], at: locate(config, 'fileBase') };
  const { value, diagnostics: faults } = validate(
    fileSettingsSchema,
    member(config, 'fileBase') ?? {},
    options,
  );
  // Without its shared settings no area can be placed, so none opens.
  const settings = value ?? fileSettingsSchema.parse({});
  const prefix = boardPath(config.paths, settings.areaStoragePrefix);
  const storage = readStorage(settings.storageTags, (path) => boardPath(config.paths, path, prefix), faults);
  const areas = Object.keys(settings.areas)
    .filter((tag) => !INTERNAL_AREAS.includes(tag))
    .flatMap((tag) => readArea(settings, tag, storage, faults) ?? [])
    .sort((a, b) => compareNames(a.sort, b.sort));
  const { fileNamePatterns: names, uploads } = settings;
  return {
    areas: new Map(areas.map((area) => [area.tag, area])),
    storage,
    desc: { names: [...compiled(names.desc, faults), ...DESC_NAMES], maxBytes: settings.maxDescFileByteSize },
    descLong: {
      names: [...compiled(names.descLong, faults), ...DESC_LONG_NAMES],
      maxBytes: settings.maxDescLongFileByteSize,
    },
    yearPatterns: [...compiled(settings.yearEstPatterns, faults), ...YEAR_PATTERNS],
    uploadLimits: {
      fileBytes: uploads.maxFileBytes,
      batchBytes: uploads.maxBatchBytes,
      files: uploads.maxFiles,
    },
    tokenLifeMs: settings.web.expireMinutes * 60_000,
    diagnostics: tidyDiagnostics(faults),
  };
}

const known = new WeakMap<BoardConfig, FileConfig>();

/** For one that has been read already, in another thread. */
export function setFileConfig(config: BoardConfig, fileConfig: FileConfig): void {
  known.set(config, fileConfig);
}

export function fileConfigOf(config: BoardConfig): FileConfig {
  const fileConfig = known.get(config) ?? read(config);
  known.set(config, fileConfig);
  return fileConfig;
}
