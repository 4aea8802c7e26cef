import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { CONFIG, LOGIN_PAGE, newApp, ngAdd, ROUTES } from './workspace.fixture';

const MINE = "[{ path: 'login', component: Mine }]";
const LIBRARY = {
  '/src/app/open.ts': `export const open = ${MINE}; export default open;`,
  '/src/app/paths.ts': `
    export enum Path { Login = 'login' }
    export const PATHS = { auth: { login: 'login' } } as const;
    export class Urls { static readonly login = 'log' + 'in'; }`,
  '/src/app/open-module.ts': `
    @NgModule({ imports: [RouterModule.forChild(${MINE})] }) class OpenRouting {}
    @NgModule({ imports: [CommonModule, OpenRouting] }) export class OpenModule {}`,
};
const PATHS = "import * as all from './paths'; import { Path, PATHS, Urls } from './paths';";

async function addTo(list: string, { before = '', options = {}, files = {} } = {}) {
  const routes = `${PATHS}\n${before}\nexport const routes = [${list}];`;
  const app = await newApp({}, { ...LIBRARY, [ROUTES]: routes, ...files });
  const { tree, log } = await ngAdd(app, options);
  return { tree, log, isUnchanged: tree.readText(ROUTES) === routes };
}

const lazy = (loader: string, path = '') => `{ path: '${path}', loadChildren: ${loader} }`;

describe("ng add: the app's own login route", () => {
  for (const [list, setup] of [
    ['{ path: Path.Login }'],
    ['{ path: all.Path.Login }'],
    ['{ path: PATHS.auth.login }'],
    ['{ path: Urls.login }'],
    ["{ 'path': `${Path.Login}` }"],
    ['{ path }', { before: "const path = 'login';" }],
    [`...(open ? ${MINE} : [])`],
    [lazy("() => import('./open')")],
    [lazy("() => import('./open').then((m) => m.open)")],
    [lazy("() => import('./open').then(({ open: it }) => it)")],
    [lazy("async () => (await import('./open')).open")],
    [lazy("() => import('./open-module').then((m) => m.OpenModule)")],
    [lazy("() => import('./open')", 'account'), { options: { loginRoute: 'account/login' } }],
    [
      '',
      {
        files: {
          [CONFIG]: `import { routes } from './app.routes'; import { OpenModule } from './open-module';
            export const appConfig = { providers: [provideRouter(routes), importProvidersFrom(OpenModule)] };`,
        },
      },
    ],
  ] as [string, object?][]) {
    it(`stays: ${list || 'in a module that is loaded at once'}`, async () => {
      const { tree, log, isUnchanged } = await addTo(list, setup);
      assert.ok(isUnchanged);
      assert.ok(!tree.exists(LOGIN_PAGE));
      assert.match(log, /has a route \/(account\/)?login/);
    });
  }

  for (const [list, before] of [
    ['...makeRoutes()'],
    ["{ path: translate('login') }"],
    ['{ matcher, component: Any }'],
    ["{ path: '', ...shell }"],
    ["{ path: '', loadChildren() { return load(); } }"],
    [lazy("() => import('a-package').then((m) => m.routes)")],
    [lazy("() => loadRemoteModule('auth', './routes').then((m) => m.routes)")],
    ['...more', "const more = []; more.push({ path: 'login', component: Mine });"],
    ['', 'export const reset = (router) => router.resetConfig(fetched);'],
    ['', 'export const more = { provide: ROUTES, useFactory, multi: true };'],
  ] as [string, string?][]) {
    it(`may exist, so the routes stay and the new one is printed: ${before ?? list}`, async () => {
      const { tree, log, isUnchanged } = await addTo(list, { before });
      assert.ok(isUnchanged);
      assert.ok(tree.exists(LOGIN_PAGE));
      assert.match(log, /Cannot tell which routes come from src\/app\/app.routes.ts:\d/);
      assert.match(log, /{ path: 'login', canActivate: \[guestGuard\]/);
    });
  }

  for (const list of [
    lazy("() => import('a-package')", 'admin'),
    lazy("() => import('a-package')", 'log'),
    "{ path: 'admin', ...guarded() }, { path: ':slug' }",
    "{ path: 'tree', children: routes }",
  ]) {
    it(`cannot be in ${list}, so the new one is added`, async () => {
      const { tree } = await addTo(list);
      assert.match(tree.readText(ROUTES), /routes = \[{ path: 'login', canActivate/);
    });
  }

  it('is pointed out where it has another path', async () => {
    const { log, isUnchanged } = await addTo(lazy("() => import('./open')", 'account'));
    assert.ok(!isUnchanged);
    assert.match(log, /To use the app's own \/account\/login, set loginUrl/);
  });

  it('gets no server route while it is in doubt, since that could fail the build', async () => {
    const app = await newApp({ ssr: true }, { [ROUTES]: 'export const routes = [...make()];' });
    const server = app.readText('/src/app/app.routes.server.ts');
    const { tree, log } = await ngAdd(app);
    assert.equal(tree.readText('/src/app/app.routes.server.ts'), server);
    assert.match(log, /{ path: 'login', renderMode: RenderMode.Client }/);
  });
});
