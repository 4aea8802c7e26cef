// Production builds by the Angular CLI, one app at a time, so that no two share a chunk.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const BENCH = fileURLToPath(new URL('.', import.meta.url));
export const ROOT = join(BENCH, '..');
const NG = createRequire(import.meta.url).resolve('@angular/cli/bin/ng.js');
const built = new Map();

/** Builds apps/NAME.ts, or the shell with apps/setups/NAME.ts. Gives the folder of the result. */
export function buildApp(name) {
  if (!built.has(name)) built.set(name, build(name));
  return built.get(name);
}

async function build(name) {
  if (!existsSync(join(ROOT, 'dist/authogonal/package.json'))) {
    throw new Error('dist/authogonal is missing: run npm run build.');
  }
  const workspace = join(ROOT, '.cache/bench', name);
  const path = (file) => relative(workspace, join(BENCH, file)).replaceAll('\\', '/');
  const main = existsSync(join(BENCH, `apps/${name}.ts`))
    ? `import '${path(`apps/${name}`)}';`
    : `import { start } from '${path('apps/shell')}';
       import { setup } from '${path(`apps/setups/${name}`)}';
       void start(setup);`;
  const options = {
    browser: 'main.ts',
    tsConfig: 'tsconfig.json',
    index: false,
    outputPath: { base: 'out', browser: '' },
    // Hidden maps leave the scripts byte for byte as they would be without.
    sourceMap: { scripts: true, vendor: true, hidden: true },
    allowedCommonJsDependencies: ['*'],
  };
  const files = {
    'main.ts': main,
    'tsconfig.json': JSON.stringify({
      extends: path('tsconfig.json'),
      files: ['main.ts'],
      include: [],
    }),
    'angular.json': JSON.stringify({
      version: 1,
      // The cache goes by content, and spares each app the linking of Angular itself.
      cli: { analytics: false, cache: { environment: 'all', path: '../cache' } },
      projects: {
        app: {
          projectType: 'application',
          root: '',
          architect: { build: { builder: '@angular/build:application', options } },
        },
      },
    }),
  };
  mkdirSync(workspace, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(workspace, file), text);
  console.error(`Building ${name}…`);
  await promisify(execFile)(process.execPath, [NG, 'build'], { cwd: workspace });
  return join(workspace, 'out');
}
