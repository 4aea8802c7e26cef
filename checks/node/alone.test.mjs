// Runs programs in a folder where the package is the only one installed.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { promisify } from 'node:util';

let cwd;
before(() => {
  cwd = mkdtempSync(join(tmpdir(), 'authogonal-alone-'));
  cpSync('dist/authogonal', join(cwd, 'node_modules/authogonal'), { recursive: true });
});
after(() => rmSync(cwd, { recursive: true }));

async function run(program) {
  const args = ['--input-type=module', '--eval', program];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, timeout: 60_000 });
  return stdout.trim();
}

/** Signs in and does `then`, with no `dispose()`. Prints the status, and how many timers hold the process. */
const session = (then, refresh = 'tokens') => `
  import { createLoginCredentials, newAccessManagerBuilder } from 'authogonal/core';
  const tokens = { accessToken: 'a', refreshToken: 'r', expiresIn: 3600 };
  const manager = newAccessManagerBuilder()
    .setPasswordLoginService({ loginWithUserId: () => tokens })
    .setTokenLoginService({ loginWithRefreshToken: async () => ${refresh} })
    .setUserService({ getUserDetails: () => 'ada' })
    .setLogoutService({ logout: () => undefined })
    .build();
  await manager.silentLogin();
  await manager.manualLogin(createLoginCredentials({ userId: 'ada', password: 'secret' }));
  ${then};
  setImmediate(() => {
    const timers = process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout');
    console.log(manager.getState().status, timers.length);
  });`;

describe('with no Angular, NgRx or RxJS', () => {
  for (const [entry, name] of [
    ['authogonal/core', 'newAccessManagerBuilder'],
    ['authogonal/rest', 'restBackend'],
  ]) {
    it(`${entry} loads`, async () => {
      assert.equal(await run(`console.log(typeof (await import('${entry}')).${name})`), 'function');
    });
  }

  it('the Angular entry point does not, so they really are absent', async () => {
    await assert.rejects(run("import 'authogonal'"), /Cannot find package '(@angular|@ngrx|rxjs)/);
  });
});

describe('no timer keeps Node alive', () => {
  const outage = "Promise.reject(new TypeError('fetch failed'))";
  for (const [when, program, printed] of [
    ['while signed in', session(''), 'authenticated 0'],
    ['after a renewal', session('await manager.onAccessExpired()'), 'authenticated 0'],
    ['during an outage', session('await manager.onAccessExpired()', outage), 'authenticated 0'],
    ['after logout', session('await manager.logout()'), 'anonymous 0'],
  ]) {
    it(when, async () => assert.equal(await run(program), printed));
  }
});
