// Installs and builds whatever a checkout lacks. Plain JavaScript, because it runs before either exists.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (...parts) => join(root, ...parts);
const readJson = (...parts) => JSON.parse(readFileSync(inRoot(...parts), 'utf8'));
const BUILD_STAMP = inRoot('dist', '.built');
// The browser terminal's script is built apart, so that the engine cannot see the DOM's names.
const PAGE = join('misc', 'web');
const PROJECTS = ['tsconfig.json', join(PAGE, 'tsconfig.json')];

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function requireNodeVersion() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`Lightbar needs Node 20.19 or later; this is ${process.version}.`);
  process.exit(1);
}

/** npm hands --global on to the install that prepares its clone, and so leaves a link to a deleted folder. */
function refuseGlobalGitInstall() {
  const { npm_config_global: isGlobal, npm_config_location: location } = process.env;
  if (!basename(root).startsWith('git-clone') || (isGlobal !== 'true' && location !== 'global')) return;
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

function build() {
  const sources = describeSources();
  if (existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === sources) return;
  console.error('Building Lightbar...');
  rmSync(inRoot('dist'), { recursive: true, force: true });
  for (const project of PROJECTS)
    run(process.execPath, [inRoot('node_modules', 'typescript', 'bin', 'tsc'), '-p', project]);
  chmodSync(inRoot('dist', 'cli', 'main.js'), 0o755);
  writeFileSync(BUILD_STAMP, sources);
}

requireNodeVersion();
// An installed package comes built and has no sources.
if (existsSync(inRoot('tsconfig.json'))) {
  refuseGlobalGitInstall();
  if (!process.argv.includes('--build-only') && !isInstalled()) {
    console.error('Installing dependencies. SQLite may take two minutes to compile...');
    run('npm', ['ci', '--include=dev'], { shell: process.platform === 'win32' });
  }
  build();
}
