// Installs and builds whatever a checkout or an installed package lacks. Plain JavaScript, as it runs before any build.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (...parts) => join(root, ...parts);
const readJson = (...parts) => JSON.parse(readFileSync(inRoot(...parts), 'utf8'));
const BUILD_STAMP = inRoot('dist', '.built');
// The browser terminal's script is built apart, so that the engine cannot see the DOM's names.
const PAGE = join('misc', 'web');
const PROJECTS = ['tsconfig.json', join(PAGE, 'tsconfig.json')];

/** The folder in which npm prepares a package from a git URL, and which it then deletes. */
const isTemporaryClone = basename(root).startsWith('git-clone');

const npm = (args, cwd) =>
  spawnSync('npm', args, { cwd, stdio: 'inherit', shell: process.platform === 'win32' });

function exitIfFailed({ status }) {
  if (status !== 0) process.exit(status ?? 1);
}

/** Lightbar and its build tools `require` ES modules, which Node 21 and 22.0 to 22.11 cannot. */
function requireNodeVersion() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  console.error(
    `Lightbar needs Node 20.19 or a later 20, or Node 22.12 or later. This is ${process.versions.node}.`,
  );
  process.exit(1);
}

/** npm hands --global on to the install that prepares its clone, and so leaves a link to a deleted folder. */
function refuseGlobalGitInstall() {
  const { npm_config_global: isGlobal, npm_config_location: location } = process.env;
  if (!isTemporaryClone || (isGlobal !== 'true' && location !== 'global')) return;
  console.error('npm cannot install this globally from git in one step. Run:');
  console.error('  npm install -g "./$(npm pack GIT_URL)"');
  process.exit(1);
}

function isInstalled() {
  // npm writes this file last, so an interrupted install does not count.
  if (!existsSync(inRoot('node_modules', '.package-lock.json'))) return false;
  const installed = readJson('node_modules', '.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

/** Names every source file with its size and time, so that edits, additions and removals all show. */
function describeSources() {
  const files = ['core', PAGE].flatMap((folder) =>
    readdirSync(inRoot(folder), { recursive: true }).map((file) => join(folder, file)),
  );
  return [...PROJECTS, 'package-lock.json', ...files.filter((file) => file.endsWith('.ts')).sort()]
    .map((file) => {
      const { size, mtimeMs } = statSync(inRoot(file));
      return `${file} ${size} ${mtimeMs}\n`;
    })
    .join('');
}

/** Features add to the engine's interfaces from their own folders. A compiler sees that only in files that it is led to. */
function importsOfMergedDeclarations() {
  return readdirSync(inRoot('dist'), { recursive: true })
    .filter(
      (file) =>
        file.endsWith('.d.ts') && /^declare module '\./m.test(readFileSync(inRoot('dist', file), 'utf8')),
    )
    .sort()
    .map((file) => `import '../${file.replaceAll('\\', '/').replace(/d\.ts$/, 'js')}';\n`)
    .join('');
}

/** Services, scripts and mods' tsconfig files name these paths, so they stay put when the code moves. */
function writeEntries() {
  const write = (path, text, mode) => {
    mkdirSync(dirname(inRoot('dist', path)), { recursive: true });
    writeFileSync(inRoot('dist', path), `${text}\n`, { mode });
  };
  write('cli/main.js', "#!/usr/bin/env node\nimport '../tools/cli/main.js';", 0o755);
  const merged = importsOfMergedDeclarations();
  for (const [entry, source] of Object.entries({ api: 'host/api', testing: 'tools/testing' })) {
    const exports = `export * from '../${source}/index.js';`;
    write(`${entry}/index.js`, exports);
    write(`${entry}/index.d.ts`, merged + exports);
  }
}

function build() {
  const sources = describeSources();
  if (existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === sources) return;
  console.error('Building Lightbar...');
  rmSync(inRoot('dist'), { recursive: true, force: true });
  const tsc = inRoot('node_modules', 'typescript', 'bin', 'tsc');
  for (const project of PROJECTS)
    exitIfFailed(spawnSync(process.execPath, [tsc, '-p', inRoot(project)], { cwd: root, stdio: 'inherit' }));
  writeEntries();
  writeFileSync(BUILD_STAMP, sources);
}

/** In another process, because a binding for another system can crash the one that loads it. */
function sqliteLoads(folder) {
  const open = "new (require(process.argv[1]).Database)(':memory:')";
  return spawnSync(process.execPath, ['-e', open, folder], { stdio: 'ignore' }).status === 0;
}

/** `sqlite3` downloads a binding without trying it, and on Linux that one needs glibc 2.38. */
function ensureSqliteLoads() {
  const folder = dirname(createRequire(import.meta.url).resolve('sqlite3/package.json'));
  if (sqliteLoads(folder)) return;
  if (!existsSync(join(folder, 'build', 'Release', 'node_sqlite3.node'))) {
    console.error("Installing SQLite's binding. It may take two minutes to compile...");
    if (npm(['run', 'install'], folder).status !== 0) explainSqliteFailure(folder);
    if (sqliteLoads(folder)) return;
  }
  console.error("SQLite's binding does not load on this system. Compiling it takes about two minutes...");
  npm(['run', 'rebuild'], folder);
  if (!sqliteLoads(folder)) explainSqliteFailure(folder);
}

function explainSqliteFailure(folder) {
  console.error(`SQLite could not be compiled. That needs the right to write in ${folder},`);
  console.error('and Python, make and a C++ compiler. On Debian or Ubuntu: apt install python3 make g++');
  process.exit(1);
}

const [buildOnly, sqliteOnly] = ['--build-only', '--sqlite-only'].map((flag) => process.argv.includes(flag));
requireNodeVersion();
// An installed package comes built and has no sources.
if (!sqliteOnly && existsSync(inRoot('tsconfig.json'))) {
  refuseGlobalGitInstall();
  if (!buildOnly && !isInstalled()) {
    console.error('Installing dependencies. SQLite may take two minutes to compile...');
    exitIfFailed(npm(['ci', '--include=dev'], root));
  }
  build();
}
if (!buildOnly && !isTemporaryClone) ensureSqliteLoads();
