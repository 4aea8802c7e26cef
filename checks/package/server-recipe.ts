// A new app goes from `ng add --server=laravel` to a login, with only the manual's proxy added.
import assert from 'node:assert/strict';
import { after, before, it } from 'node:test';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { launchLaravel, type Server } from '../servers/launch';
import { readBlock } from '../servers/recipes';
import { expect, inBrowser } from './journeys';
import type { Site, Workspace } from './workspace';

const APP = 'recipe';

async function ngServe(workspace: Workspace, proxy: string): Promise<Site> {
  const flags = ['--host=127.0.0.1', '--port=0', '--no-watch', `--proxy-config=${proxy}`];
  const child = workspace.start(
    'node',
    'node_modules/@angular/cli/bin/ng.js',
    'serve',
    APP,
    ...flags,
  );
  const ended = new Promise((resolve) => child.once('close', resolve));
  let [output, errors] = ['', ''];
  child.stderr.on('data', (text) => (errors += text));

  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const address = /Local: +(http:\S+)\/\s/.exec((output += text))?.[1];
      if (address) resolve(address);
    });
    void ended.then(() => reject(new Error(`ng serve did not start:\n${output}${errors}`)));
  });
  async function close() {
    child.kill();
    await ended;
  }
  return { url, serverErrors: () => errors, close };
}

async function submit(page: Page, name: string, password = 'correct-horse') {
  await page.getByLabel('Email').fill(`${name}@example.com`);
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
}

async function expectSignedIn(page: Page, name: string) {
  await expect(page).toHaveURL('/');
  const reply = await page.request.get('/api/user', { headers: { accept: 'application/json' } });
  assert.equal((await reply.json()).name, name);
}

export function itSignsInWithARecipe(workspace: () => Workspace) {
  let laravel: Server;
  let site: Site;
  before(async () => {
    laravel = await launchLaravel();
    const folder = await workspace().addApp(APP, '--no-ssr');
    await workspace().ng(
      'add',
      'authogonal',
      `--project=${APP}`,
      '--server=laravel',
      '--skip-ngrx',
    );
    const proxy = readBlock('The dev-server proxy', 'js');
    const file = `${folder}/proxy.conf.mjs`;
    workspace().write(file, proxy.replace('http://127.0.0.1:8000', laravel.origin));
    site = await ngServe(workspace(), file);
  });
  after(async () => {
    laravel?.close();
    await site?.close();
  });

  it("shows Laravel's error, signs in, and stays signed in", () =>
    inBrowser(site, async (page) => {
      await page.goto('/login');
      await submit(page, 'ada', 'wrong');
      await expect(page.getByLabel('Email')).toHaveAccessibleDescription(/do not match/);
      await submit(page, 'ada');
      await expectSignedIn(page, 'ada');

      await page.goto('/login');
      await expectSignedIn(page, 'ada');
    }));

  it('asks for a second factor, and lets a wrong code be tried again', () =>
    inBrowser(site, async (page) => {
      await page.goto('/login');
      await submit(page, 'tom');
      const code = page.getByLabel('Code');
      await expect(code).toBeFocused();
      assert.deepEqual((await new AxeBuilder({ page }).include('form').analyze()).violations, []);
      await code.fill('000000');
      await code.press('Enter');
      await expect(page.getByRole('alert')).toContainText('The code is wrong.');
      await code.fill('123456');
      await code.press('Enter');
      await expectSignedIn(page, 'tom');
    }));
}
