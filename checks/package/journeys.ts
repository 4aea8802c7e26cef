// What must hold in every new app, however it was installed and is rendered.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { AxeBuilder } from '@axe-core/playwright';
import { chromium, expect as baseExpect, type Page } from '@playwright/test';
import { exports as entryPoints } from '../../package.json';
import { LAUNCH } from '../support/launch';
import type { Site, Workspace } from './workspace';

export const expect = baseExpect.configure({ timeout: 30_000 });

/** Runs `journey` in a new browser, and fails on any error of the page's or warning of Angular's. */
export async function inBrowser(site: Pick<Site, 'url'>, journey: (page: Page) => Promise<void>) {
  const browser = await chromium.launch(LAUNCH);
  try {
    const context = await browser.newContext({ baseURL: site.url });
    const errors: string[] = [];
    context.on('weberror', (thrown) => errors.push(thrown.error().message));
    context.on('console', (message) => {
      if (/^ERROR|NG0|Authogonal/.test(message.text())) errors.push(message.text());
    });
    await journey(await context.newPage());
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

export async function signIn(page: Page, password = 'correct-horse', name = 'ada') {
  await page.getByLabel('User name').fill(name);
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
}

export function itWorks(site: () => Site, loginUrl: string) {
  it('signs in, renews, survives a reload without the login page, and signs out', () =>
    inBrowser(site(), async (page) => {
      await page.goto('/projects?sort=name#top');
      await expect(page).toHaveURL(({ pathname }) => pathname === loginUrl);
      await signIn(page, 'wrong');
      await expect(page.getByRole('alert')).toHaveText(/\w/);
      assert.deepEqual((await new AxeBuilder({ page }).analyze()).violations, []);

      await signIn(page);
      await expect(page.getByText('Ada works on Engine')).toBeVisible();
      await expect(page).toHaveURL('/projects?sort=name#top');

      const visited = new Set();
      page.on('framenavigated', (frame) => visited.add(new URL(frame.url()).pathname));
      await page.request.post('/expire');
      await page.reload();
      await expect(page.getByText('Ada works on Engine')).toBeVisible();
      assert.deepEqual([...visited], ['/projects']);

      await page.goto('/');
      await expect(page.getByRole('status')).toHaveText('authenticated, stable');
      await page.goto('/projects');
      // A browser that closed during the fresh page's load would make the server log an aborted render.
      const signOut = page.getByRole('button', { name: 'Sign out' });
      await Promise.all([page.waitForEvent('load'), signOut.click()]);
      await expect(page.getByRole('heading')).toHaveText('Sign in');
    }));

  // This leans on how the router decides reuse, so each major version has to show it.
  it('builds a guarded page anew for a new session, whatever canDeactivate says', () =>
    inBrowser(site(), async (page) => {
      await page.goto('/projects');
      await signIn(page);
      await page.getByLabel('Draft').fill('Private');
      await page.getByRole('button', { name: 'New session' }).click();
      await expect(page.getByLabel('Draft')).toHaveValue('');
    }));
}

export function itLoadsEveryEntryPoint(workspace: () => Workspace) {
  it('loads every entry point, once its optional peers are there', async () => {
    const { run } = workspace();
    const ngrx = JSON.parse(await run('npm', 'pkg', 'get', 'dependencies.@ngrx/store'));
    await run('npm', 'install', `@ngrx/entity@${ngrx}`, 'oauth4webapi@3');
    for (const path of Object.keys(entryPoints).filter((path) => path !== './package.json')) {
      const count = `import('authogonal${path.slice(1)}').then((it) => console.log(Object.keys(it).length))`;
      assert.ok(Number(await run('node', '--import', '@angular/compiler', '-e', count)) > 0, path);
    }
  });
}
