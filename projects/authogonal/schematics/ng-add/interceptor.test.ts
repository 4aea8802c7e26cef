import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AUTH_CONFIG, CONFIG, MODULE, newApp, ngAdd, squeezed } from './workspace.fixture';

const OURS = 'withInterceptors([authogonalInterceptor])';
const config = (providers: string, imports = '') =>
  `${imports}\nexport const appConfig = { providers: [${providers}] };`;
const module = (metadata: string) =>
  `import { NgModule } from '@angular/core';\n@NgModule({ ${metadata} }) export class AppModule {}`;

describe("ng add: the app's interceptors", () => {
  for (const [before, after] of [
    ['withInterceptors([a, b])', 'withInterceptors([a,b,authogonalInterceptor])'],
    ['withInterceptors([\n a, // ours\n])', 'withInterceptors([a,authogonalInterceptor,//ours])'],
    ['withInterceptors([])', OURS],
    ['withInterceptors(all)', `withInterceptors(all),${OURS}`],
    [
      'withInterceptors([a]), withInterceptorsFromDi()',
      `withInterceptors([a]),withInterceptorsFromDi(),${OURS}`,
    ],
  ]) {
    it(`goes last in ${JSON.stringify(before)}`, async () => {
      const app = await newApp({}, { [CONFIG]: config(`provideHttpClient(${before})`) });
      const { tree } = await ngAdd(app);
      assert.ok(squeezed(tree, CONFIG).endsWith(`provideStore(),provideHttpClient(${after})]};`));
      assert.match(tree.readText(CONFIG), /import { authogonalInterceptor } from 'authogonal';/);
      assert.match(tree.readText(AUTH_CONFIG), /interceptor: 'manual'/);
    });
  }

  it('ends the root providers where they are set up elsewhere, and keeps the backend', async () => {
    const files = {
      [CONFIG]: config('provideCore(), last', "import { provideCore } from './core';"),
      '/src/app/core.ts':
        'export const provideCore = () => provideHttpClient(withXhr(), withInterceptors([a]));',
    };
    const { tree } = await ngAdd(await newApp({}, files), { skipNgrx: true });
    assert.ok(squeezed(tree, CONFIG).endsWith(`last,provideHttpClient(withXhr(),${OURS})]};`));
    assert.match(tree.readText(CONFIG), /authogonalInterceptor } from 'authogonal\/signals';/);
  });

  it("does not take a route's own client for the root's", async () => {
    const route = 'provideRouter([{ providers: [provideHttpClient(withInterceptors([a]))] }])';
    const { tree } = await ngAdd(await newApp({}, { [CONFIG]: config(route) }));
    assert.ok(squeezed(tree, CONFIG).endsWith(`([a]))]}]),provideHttpClient(${OURS})]};`));
  });

  for (const [before, after] of [
    [
      'imports: [HttpClientModule], providers: [{ provide: HTTP_INTERCEPTORS }]',
      `providers:[{provide:HTTP_INTERCEPTORS},provideHttpClient(${OURS})]`,
    ],
    [
      'imports: [], providers: [provideHttpClient(withInterceptorsFromDi())]',
      `providers:[provideHttpClient(withInterceptorsFromDi(),${OURS})]`,
    ],
  ] as const) {
    it(`follows the class interceptors of a module with ${before}`, async () => {
      const { tree } = await ngAdd(
        await newApp({ standalone: false }, { [MODULE]: module(before) }),
      );
      assert.ok(squeezed(tree, MODULE).includes(after), tree.readText(MODULE));
    });
  }

  it('leaves the root as it is where the interceptor cannot be listed, and says so', async () => {
    const text = `const all = [{ provide: HTTP_INTERCEPTORS }];${module('imports: [], providers: all')}`;
    const { tree, log } = await ngAdd(await newApp({ standalone: false }, { [MODULE]: text }));
    assert.equal(tree.readText(MODULE), text);
    assert.match(log, /as a list in place[^]*List authogonalInterceptor/);
  });

  it('leaves the interceptor to Authogonal where the app has none', async () => {
    const app = await newApp({}, { [CONFIG]: config('provideHttpClient(withFetch())') });
    const { tree } = await ngAdd(app);
    assert.doesNotMatch(tree.readText(CONFIG) + tree.readText(AUTH_CONFIG), /interceptor/i);
  });
});
