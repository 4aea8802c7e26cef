import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AUTH_CONFIG, LOGIN_PAGE, newApp, ngAdd, ROUTES, squeezed } from './workspace.fixture';

const ROUTE =
  "{path:'login',canActivate:[guestGuard],loadComponent:()=>import('./auth/login-page').then((m)=>m.LoginPage)}";

describe('ng add: login page', () => {
  for (const [options, file] of [
    [{}, ROUTES],
    [{ standalone: false }, '/src/app/app-routing-module.ts'],
  ] as const) {
    it(`generates the page and routes to it in ${file}`, async () => {
      const { tree } = await ngAdd(await newApp({ ...options, prefix: 'shop' }));
      assert.match(tree.readText(LOGIN_PAGE), /selector: 'shop-login-page'/);
      assert.ok(squeezed(tree, file).includes(`[${ROUTE},]`));
      assert.match(tree.readText(file), /import { guestGuard } from 'authogonal';/);
    });
  }

  it('goes ahead of a wildcard', async () => {
    const routes = "export const routes = [{ path: '**', component: Lost }] satisfies Routes;";
    const { tree } = await ngAdd(await newApp({}, { [ROUTES]: routes }));
    assert.ok(squeezed(tree, ROUTES).includes(`[${ROUTE},{path:'**'`));
  });

  for (const routes of [
    "export const routes = [{ path: 'login', component: Mine }];",
    "const open = [{ path: '', children: [{ path: 'login' }] }]; export const routes = [...open];",
  ]) {
    it(`leaves the app's own login route alone: ${routes}`, async () => {
      const { tree, log } = await ngAdd(await newApp({}, { [ROUTES]: routes }));
      assert.equal(tree.readText(ROUTES), routes);
      assert.ok(!tree.exists(LOGIN_PAGE));
      assert.match(log, /has a route \/login/);
    });
  }

  it('says which route to add where the app has no router', async () => {
    const { tree, log } = await ngAdd(await newApp({ routing: false }));
    assert.ok(tree.exists(LOGIN_PAGE));
    assert.ok(log.replace(/\s/g, '').includes(ROUTE));
  });

  for (const standalone of [true, false]) {
    it(`has the browser render it in an SSR app (standalone: ${standalone})`, async () => {
      const app = await newApp({ ssr: true, standalone });
      const { tree, log } = await ngAdd(app, { loginRoute: '/account/sign-in' });
      assert.match(
        squeezed(tree, '/src/app/app.routes.server.ts'),
        /\[{path:'account\/sign-in',renderMode:RenderMode.Client},{path:'\*\*'/,
      );
      assert.match(tree.readText(AUTH_CONFIG), /loginUrl: '\/account\/sign-in'/);
      assert.match(log, /guarded route needs RenderMode.Client/);
    });
  }

  for (const file of [LOGIN_PAGE, AUTH_CONFIG]) {
    it(`never writes over ${file}`, async () => {
      await assert.rejects(ngAdd(await newApp({}, { [file]: 'mine' })), /is in the way/);
    });
  }
});
