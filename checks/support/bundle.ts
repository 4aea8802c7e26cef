import { type BuildOptions, buildSync } from 'esbuild';

const bundles = new Map<string, string>();

/** A page's script with the library's source in it. Each process builds it once. */
export function bundle(file: string, options: BuildOptions = {}): string {
  const key = JSON.stringify([file, options]);
  if (!bundles.has(key)) {
    const { outputFiles } = buildSync({
      ...options,
      entryPoints: [file],
      bundle: true,
      write: false,
    });
    bundles.set(key, outputFiles![0]!.text);
  }
  return bundles.get(key)!;
}
