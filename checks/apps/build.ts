// Bundles each app of apps/ with the library's source and the files that `ng add` writes for it.
import { join } from 'node:path';
import { build } from 'esbuild';
import { CACHE, generate, ROOT } from './generate';

const PACKAGES = { web: ['@angular/cdk'], ionic: ['@ionic/angular'] };

export default async function buildApps() {
  for (const [name, packages] of Object.entries(PACKAGES)) {
    const sources = await generate(name, { packages, ngAdd: { skipNgrx: true } });
    await build({
      entryPoints: [join(__dirname, `apps/${name}.ts`)],
      outfile: join(CACHE, `${name}.js`),
      alias: { 'ng-add': join(sources, 'app/auth') },
      tsconfig: join(ROOT, 'tsconfig.json'),
      bundle: true,
      minify: true,
      charset: 'utf8',
      logLevel: 'error',
    });
  }
}
