// Installs the workspace's packages, unless they are there and match the lockfile.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const read = (file) => JSON.parse(readFileSync(new URL(file, root), 'utf8'));
const { packages } = read('package-lock.json');

const upToDate = Object.keys(packages[''].devDependencies).every((name) => {
  const manifest = `node_modules/${name}/package.json`;
  return (
    existsSync(new URL(manifest, root)) &&
    read(manifest).version === packages[`node_modules/${name}`].version
  );
});

if (!upToDate) {
  console.log('Installing packages…');
  // No package here needs its install script, and ours would build the library.
  execSync('npm ci --ignore-scripts --include=dev', { cwd: fileURLToPath(root), stdio: 'inherit' });
}
