import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';

export type Version = 'before' | 'after';

export const EXAMPLE = join(__dirname, '../../examples/switching');

/** Angular compiles the templates in the page, which takes far less time than `ng build`. */
const inlineTemplates: Plugin = {
  name: 'inline-templates',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!path.startsWith(EXAMPLE)) return undefined;
      const contents = readFileSync(path, 'utf8').replace(/templateUrl: '(.+)'/, (_, file) => {
        return `template: ${JSON.stringify(readFileSync(join(dirname(path), file), 'utf8'))}`;
      });
      return { contents, loader: 'ts' };
    });
  },
};

/** A development build, so that Authogonal's warnings about an app's set-up are in it. */
export async function buildApp(version: Version) {
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `import '@angular/compiler'; import './${version}/main';`,
      resolveDir: EXAMPLE,
    },
    tsconfig: join(__dirname, '../../tsconfig.json'),
    plugins: [inlineTemplates],
    bundle: true,
    // The checkout's `sideEffects: false` would drop the app, which is only imported.
    ignoreAnnotations: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  return { script: outputFiles[0]!.text, inputs: Object.keys(metafile.inputs) };
}
