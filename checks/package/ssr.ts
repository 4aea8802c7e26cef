// What must hold in an app that a server renders.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { expect, inBrowser, signIn } from './journeys';
import type { Site } from './workspace';

/** Notes the heading that the server sent. Hydration keeps it; rendering afresh would not. */
const NOTE_HEADING = `new MutationObserver(() => (window.sent ??= document.querySelector('h1')))
  .observe(document, { childList: true, subtree: true });`;

export const SERVER_ROUTES = `{ path: '', renderMode: RenderMode.Server },
  { path: 'projects', renderMode: RenderMode.Client },
  { path: 'on-server', renderMode: RenderMode.Server }`;

export function itRendersOnTheServer(site: () => Site) {
  it('puts no guarded content in the HTML, and redirects nobody', () =>
    inBrowser(site(), async (page) => {
      await page.goto('/projects');
      await signIn(page);
      await expect(page.getByText('Members only')).toBeVisible();

      for (const path of ['/', '/projects', '/on-server']) {
        const response = await page.request.get(path, { maxRedirects: 0 });
        assert.equal(response.headers()['location'], undefined, path);
        assert.doesNotMatch(await response.text(), /Members only|works on|Sign in/, path);
      }
      assert.match(await (await page.request.get('/')).text(), /<h1>Home<.*unknown/s);
      assert.equal(site().serverErrors(), '');
    }));

  it('hydrates and becomes stable, signed out and signed in', () =>
    inBrowser(site(), async (page) => {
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
}
