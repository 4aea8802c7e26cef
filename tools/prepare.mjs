// npm runs this after an install in a clone, which needs no build, and when another project
// installs this repository by its Git URL, which does.
import { realpathSync } from 'node:fs';

const installingInto = process.env.npm_config_local_prefix;
const inClone = installingInto && realpathSync(installingInto) === realpathSync('.');

if (!inClone) await import('./build.mjs');
