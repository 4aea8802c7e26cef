import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** Debian's packages install for its own Python, which need not be the first on the path. */
const PYTHON = process.env['PYTHON'] ?? '/usr/bin/python3';
const INSTALL = 'apt-get install python3-djangorestframework-simplejwt python3-django-cors-headers';

export interface SimpleJwtServer {
  readonly origin: string;
  close(): void;
}

export function startSimpleJwt(accessTtl: number, password: string): Promise<SimpleJwtServer> {
  const child = spawn(PYTHON, [join(__dirname, 'simplejwt-server.py'), `${accessTtl}`, password]);
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));

  return new Promise((resolve, reject) => {
    const fail = (cause: string) =>
      reject(
        new Error(
          `The SimpleJWT server did not start: ${cause.trim()}\n` +
            `Run \`${INSTALL}\`, or set PYTHON to an interpreter that has those packages.`,
        ),
      );
    child.on('error', ({ message }) => fail(message)).on('close', () => fail(errors));
    createInterface(child.stdout).once('line', (origin) =>
      resolve({ origin, close: () => child.stdin.end() }),
    );
  });
}
