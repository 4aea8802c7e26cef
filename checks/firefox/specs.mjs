// Runs the core's Karma specs in Firefox.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { findFirefox } from '../../tools/browsers.cjs';

const ng = createRequire(import.meta.url).resolve('@angular/cli/bin/ng.js');
const { status } = spawnSync(
  process.execPath,
  [ng, 'test', 'authogonal', '--browsers=QuietFirefox', '--include=core/src/**/*.spec.ts'],
  { stdio: 'inherit', env: { ...process.env, FIREFOX_BIN: findFirefox() } },
);
process.exitCode = status ?? 1;
