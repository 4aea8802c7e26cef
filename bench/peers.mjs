import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BENCH } from './build.mjs';

const read = (file) => JSON.parse(readFileSync(join(BENCH, file), 'utf8'));
const { dependencies } = read('package.json');

/** Installs the other libraries into bench/, unless they are there in the pinned versions. */
export function installPeers() {
  const installed = Object.entries(dependencies).every(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(BENCH, manifest)) && read(manifest).version === version;
  });
  if (installed) return;
  // With its peer dependencies, a second Angular would be installed here and bundled too.
  execSync('npm ci --legacy-peer-deps --ignore-scripts', { cwd: BENCH, stdio: ['ignore', 2, 2] });
}

export function withVersion(name) {
  return `${name} ${dependencies[name]}`;
}
