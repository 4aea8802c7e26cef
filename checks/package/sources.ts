// The two things that a user can install.
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { shell } from './shell';

export const CHECKOUT = resolve(__dirname, '../..');

/** Packs dist/authogonal, which must be built. */
export async function tarball(folder: string) {
  const packed = await shell(folder).run('npm', 'pack', join(CHECKOUT, 'dist/authogonal'));
  return join(folder, packed.split('\n').at(-1)!);
}

/** A repository of the working tree, since the checkout's own would leave out uncommitted work. */
export async function gitUrl(folder: string) {
  const repository = join(folder, 'repository');
  rmSync(repository, { recursive: true, force: true });
  mkdirSync(repository);
  const files = await shell(CHECKOUT).run('git', 'ls-files', '-coz', '--exclude-standard');
  for (const file of files.split('\0').filter((it) => it && existsSync(join(CHECKOUT, it)))) {
    cpSync(join(CHECKOUT, file), join(repository, file));
  }
  const { run } = shell(repository);
  const author = ['-c', 'user.name=check', '-c', 'user.email=check@example.com'];
  await run('git', 'init');
  await run('git', 'add', '.');
  await run('git', ...author, 'commit', '--no-gpg-sign', '-m', 'Snapshot');
  return `git+${pathToFileURL(repository)}`;
}
