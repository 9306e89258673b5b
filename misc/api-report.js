// Writes misc/api-report.md from the built package. With --check it writes nothing, and fails if the report is stale.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = fileURLToPath(new URL('..', import.meta.url));
const REPORT = join(root, 'misc', 'api-report.md');
const HEADING = `# The exported declarations

These are the declarations of \`lightbar-bbs\`, with \`lightbar-bbs/scheduler\` and \`lightbar-bbs/testing\` as namespaces, and
every type that they lead to. An interface such as \`BoardAccess_files_access\` holds the members that a file merges into
another. \`npm run api:report\` rewrites this page.

`;
const ENTRY = `import * as scheduler from './scheduler/index.js';
import * as testing from './testing/index.js';
export * from './api/index.js';
export { scheduler, testing };
`;
const read = (file) => readFileSync(file, 'utf8');

/** API Extractor passes over what `declare module` merges into an interface, so each becomes a base of that interface. */
function foldMergedDeclarations(dist, name) {
  const file = join(dist, name);
  const suffix = name.replace(/^\w+[\\/]|\.d\.ts$/g, '').replace(/\W/g, '_');
  const source = read(file);
  const folded = source.replace(/^declare module '(\.[^']+)' \{\n(.*?)^\}/gms, (block, request, body) => {
    const target = resolve(dirname(file), request).replace(/\.[jt]s$/, '.d.ts');
    const back = `./${relative(dirname(target), file)
      .replaceAll('\\', '/')
      .replace(/d\.ts$/, 'js')}`;
    let targetSource = read(target);
    // Inside the block, the other file's exports need no import.
    const outside = source.replace(block, '').replace(/\/\*.*?\*\//gs, '');
    const borrowed = [...targetSource.matchAll(/^export (?:declare )?\w+ (\w+)/gm)]
      .map(([, each]) => each)
      .filter((each) => !new RegExp(`\\b${each}\\b`).test(outside));
    const bases = body.replace(/^ {4}interface (\w+)/gm, (_, merged) => {
      const base = `${merged}_${suffix}`;
      const declaration = new RegExp(`(?<=interface ${merged} )(extends )?`);
      targetSource = targetSource.replace(declaration, (_, more) => `extends ${base}${more ? ',' : ''} `);
      targetSource += `import type { ${base} } from '${back}';\n`;
      return `export interface ${base}`;
    });
    writeFileSync(target, targetSource);
    return `import type { ${borrowed.join(', ')} } from '${request}';\n${bases.replace(/^ {4}/gm, '')}`;
  });
  if (folded !== source) writeFileSync(file, folded);
}

function extract(folder) {
  const dist = join(folder, 'dist');
  const entry = join(dist, 'index.d.ts');
  cpSync(join(root, 'dist'), dist, { recursive: true, filter: (file) => !file.endsWith('.js') });
  cpSync(join(root, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  for (const name of readdirSync(dist, { recursive: true }).sort())
    if (name.endsWith('.d.ts')) foldMergedDeclarations(dist, name);
  writeFileSync(entry, ENTRY);

  const compilerOptions = {
    module: 'NodeNext',
    target: 'ES2023',
    strict: true,
    types: ['node'],
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: 'all',
        reportFolder: folder,
        reportTempFolder: dist,
        includeForgottenExports: true,
      },
    },
  });
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error';
  };
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded)
    throw new Error('API Extractor failed');
  const report = read(join(folder, 'all.api.md'));
  return HEADING + report.slice(report.indexOf('```ts')).replace(/^ *\/\/ .*\n/gm, '');
}

const scratch = mkdtempSync(join(tmpdir(), 'lightbar-api-'));
try {
  const report = extract(scratch);
  if (!process.argv.includes('--check')) writeFileSync(REPORT, report);
  else if (report !== read(REPORT)) {
    console.error(
      'The exported declarations have changed. Run `npm run api:report`, and review misc/api-report.md.',
    );
    process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
