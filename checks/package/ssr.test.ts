import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { expect, inBrowser, itWorks, signIn } from './journeys';
import { type App, newApp } from './new-app';
import { tarball } from './sources';

/** Notes the heading that the server sent. Hydration keeps it; rendering afresh would not. */
const NOTE_HEADING = `new MutationObserver(() => (window.sent ??= document.querySelector('h1')))
  .observe(document, { childList: true, subtree: true });`;

describe('a new Angular 22 standalone app with SSR, installed from the tarball', () => {
  let app: App;
  before(async () => {
    app = await newApp({
      angular: 22,
      ngNew: ['--ssr'],
      source: tarball,
      ngAdd: ['--login-route=account/sign-in', '--user-endpoint=/auth/me?full'],
      routes: 'app.routes.ts',
      serverRoutes: `{ path: '', renderMode: RenderMode.Server },
        { path: 'projects', renderMode: RenderMode.Client },
        { path: 'on-server', renderMode: RenderMode.Server }`,
    });
  });
  after(() => app?.close());

  itWorks(() => app, '/account/sign-in');

  it('puts no guarded content in the HTML, and redirects nobody', () =>
    inBrowser(app, async (page) => {
      await page.goto('/projects');
      await signIn(page);
      await expect(page.getByText('Members only')).toBeVisible();

      for (const path of ['/', '/projects', '/on-server']) {
        const response = await page.request.get(path, { maxRedirects: 0 });
        assert.equal(response.headers()['location'], undefined, path);
        assert.doesNotMatch(await response.text(), /Members only|works on|Sign in/, path);
      }
      assert.match(await (await page.request.get('/')).text(), /<h1>Home<.*unknown/s);
      assert.equal(app.serverErrors(), '');
    }));

  it('hydrates and becomes stable, signed out and signed in', () =>
    inBrowser(app, async (page) => {
      await page.addInitScript(NOTE_HEADING);
      await page.goto('/');
      await expect(page.getByRole('status')).toHaveText('anonymous, stable');
      assert.equal(await page.evaluate('sent.isConnected'), true);

      await page.goto('/account/sign-in');
      await signIn(page);
      await expect(page).toHaveURL('/');
      await page.reload();
      await expect(page.getByRole('status')).toHaveText('authenticated, stable');
      await expect(page.getByText('Members only')).toBeVisible();
      assert.equal(await page.evaluate('sent.isConnected'), true);
    }));
});
