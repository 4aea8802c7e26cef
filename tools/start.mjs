// Starts the demo: its server in this process, and `ng serve` with any arguments given here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import 'tsx/cjs';

const require = createRequire(import.meta.url);
const { listen } = require('../projects/demo/server/listen.ts');
const { startServer } = require('../projects/demo/server/server.ts');
const { PASSWORD } = require('../projects/demo/server/users.ts');

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readNumber(name, fallback, least, most) {
  const text = process.env[name] || String(fallback);
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  fail(`${name} is "${text}". It must be a whole number from ${least} to ${most}.`);
}

const accessTokenSeconds = readNumber('ACCESS_TTL', 60, 2, 86_400);
const port = readNumber('PORT', 4200, 0, 65_535);

// Trying the port gives a clear message early, and turns 0 into a free one.
const portFailed = ({ code }) =>
  fail(`Cannot listen on port ${port} (${code}). Set PORT to another one.`);
const { namedOrigin: appOrigin, close: releasePort } = await listen(port).catch(portFailed);

// Passkeys need the name `localhost`, by which a browser would first find a program on IPv6.
const onIpv6 = createServer().listen(Number(new URL(appOrigin).port), '::1');
await once(onIpv6, 'listening').then(
  () => onIpv6.close(),
  (error) => error.code === 'EADDRINUSE' && portFailed(error),
);

const api = await startServer({ appOrigin, accessTokenSeconds });
await releasePort();

const serve = ['serve', 'demo', '--port', new URL(appOrigin).port, ...process.argv.slice(2)];
const ng = spawn(process.execPath, [require.resolve('@angular/cli/bin/ng.js'), ...serve], {
  cwd: fileURLToPath(new URL('..', import.meta.url)),
  env: { ...process.env, DEMO_API: api.origin },
  stdio: ['ignore', 'pipe', 'inherit'],
});

createInterface({ input: ng.stdout }).on('line', (line) => {
  if (!stripVTControlCharacters(line).includes('Local:')) return console.log(line);
  console.log(`
  The demo is at ${appOrigin}

  Users     ada (admin), bob, cleo (asked for a one-time code)
  Password  ${PASSWORD}

  Ctrl-C stops it.
`);
});

let stopping = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    stopping = true;
    ng.kill();
  });
}
process.on('exit', () => ng.kill());
ng.on('exit', (code, signal) => process.exit(stopping || signal === 'SIGINT' ? 0 : (code ?? 1)));
