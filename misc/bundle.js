// Bundles the compiled engine into dist/engine, which is what runs. docs/architecture.md says why.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = resolve(process.argv[2] ?? join(root, 'dist'));
const engine = join(dist, 'engine');

const ENTRIES = {
  main: 'cli/main.js',
  'chunk-loader': 'cli/chunk-loader.js',
  'v8-tuning': 'runtime/v8-tuning.js',
  run: 'cli/run.js',
  api: 'api/index.js',
  scheduler: 'scheduler/index.js',
  testing: 'testing/index.js',
  'backup-worker': 'storage/backup-worker.js',
};

/** Each chunk holds these files with what they import, less what an earlier chunk holds. */
const CHUNKS = [
  // Alone, as the command needs it before any cached code is loaded.
  ['v8-flags', 'runtime/v8-tuning.js'],
  ['commands', 'cli/program.js', 'runtime/errors.js'],
  ['database', 'storage/backup-tasks.js'],
  ['config', 'config/load-board-config.js'],
  ['events', 'scheduler/scheduler.js'],
  ['data', 'board/board-data.js'],
  ['board', 'cli/start.js'],
];

/** What every start needs is bundled. The rest is loaded on first use, from where npm installed it. */
const BUNDLED_PACKAGES = [
  'async',
  'chokidar',
  'commander',
  'fastest-levenshtein',
  'get-east-asian-width',
  'hjson',
  'iconv-lite',
  'pino',
  'zod',
];

const packageOf = (request) => /^(@[^/]+\/)?[^/]+/.exec(request)?.[0];
const isInPackage = (file) => /[\\/]node_modules[\\/]/.test(file);

const leaveOut = {
  name: 'leave out',
  resolveId(request, importer = '') {
    // The tables for East Asian encodings are most of iconv-lite, and are read only when asked for.
    if (importer.includes('iconv-lite') && request.startsWith('./tables/'))
      return { id: `iconv-lite/encodings/${request.slice(2)}`, external: true };
    if (request.endsWith('/import-url.js')) return { id: './import-url.cjs', external: true };
    if (!importer || isInPackage(importer) || request.startsWith('.')) return null;
    return BUNDLED_PACKAGES.includes(packageOf(request)) ? null : { id: request, external: true };
  },
};

function licencesOf(chunks) {
  const files = chunks.flatMap(({ moduleIds = [] }) => moduleIds).filter(isInPackage);
  const folders = new Set(files.map((file) => /.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)[0]));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : license}\n`;
  });
}

rmSync(engine, { recursive: true, force: true });
const { output } = await build({
  cwd: dist,
  input: Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, join(dist, file)])),
  platform: 'node',
  makeAbsoluteExternalsRelative: false,
  plugins: [leaveOut],
  output: {
    dir: dist,
    format: 'cjs',
    strict: true,
    entryFileNames: ({ name }) => (name === 'main' ? 'cli/main.js' : 'engine/[name].cjs'),
    chunkFileNames: 'engine/[name]-[hash].cjs',
    codeSplitting: {
      groups: CHUNKS.map(([name, ...files], index) => ({
        name,
        test: (id) => files.some((file) => id === join(dist, file)),
        priority: CHUNKS.length - index,
      })),
    },
    dynamicImportInCjs: false,
    externalLiveBindings: false,
    comments: false,
    // V8 keeps such a source at one byte for each character.
    charset: 'ascii',
  },
});
// Above, each import() became a require(). This one must stay.
await build({
  cwd: dist,
  input: join(dist, 'runtime/import-url.js'),
  output: { file: join(engine, 'import-url.cjs'), format: 'cjs' },
});
writeFileSync(join(engine, 'LICENCES.txt'), licencesOf(output).join(`\n${'-'.repeat(78)}\n\n`));
// Starting Node's loader for ES modules would cost the command 15 ms.
writeFileSync(join(dist, 'cli/package.json'), '{ "type": "commonjs" }\n');
renameSync(join(dist, 'cli/resolve-hook.js'), join(engine, 'resolve-hook.mjs'));
chmodSync(join(dist, 'cli/main.js'), 0o755);
spawnSync(process.execPath, [join(root, 'misc/warm-up.js'), engine], { stdio: 'inherit' });
