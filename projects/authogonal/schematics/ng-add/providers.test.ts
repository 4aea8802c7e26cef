import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { addApp, CONFIG, contents, MODULE, newApp, ngAdd, squeezed } from './workspace.fixture';

const config = (providers: string, imports = '') => ({
  [CONFIG]: `${imports}\nexport const appConfig = { providers: ${providers} };`,
});

describe('ng add: providers', () => {
  it('lists Authogonal and a store first in a standalone app', async () => {
    const { tree } = await ngAdd(await newApp());
    assert.match(
      tree.readText(CONFIG),
      /providers: \[\n {4}provideAuthogonal\(authogonalConfig\),\n {4}provideStore\(\),\n {4}provideB/,
    );
    for (const line of [
      "import { provideAuthogonal } from 'authogonal';",
      "import { provideStore } from '@ngrx/store';",
      "import { authogonalConfig } from './auth/authogonal.config';",
    ]) {
      assert.ok(tree.readText(CONFIG).includes(line), line);
    }
  });

  it('imports the modules first in an NgModule app', async () => {
    const { tree } = await ngAdd(await newApp({ standalone: false }));
    assert.match(
      squeezed(tree, MODULE),
      /imports:\[AuthogonalModule.forRoot\(authogonalConfig\),StoreModule.forRoot\({}\),BrowserModule,AppRoutingModule\]/,
    );
    assert.match(tree.readText(MODULE), /{ authogonalConfig } from '.\/auth\/authogonal.config'/);
  });

  it("goes ahead of the app's HTTP providers, and keeps their comments", async () => {
    const list = '[\n// ours\n...core,\nprovideHttpClient(withFetch()), // fetch\n]';
    const { tree } = await ngAdd(await newApp({}, config(list)));
    assert.match(
      squeezed(tree, CONFIG),
      /\[provideAuthogonal\(authogonalConfig\),provideStore\(\),\/\/ours...core,provideHttpClient\(withFetch\(\)\),\/\/fetch\]/,
    );
  });

  it('goes ahead of merged configurations', async () => {
    const main = `import { mergeApplicationConfig } from '@angular/core';
      import { bootstrapApplication } from '@angular/platform-browser';
      bootstrapApplication(App, mergeApplicationConfig(base, http));`;
    const { tree } = await ngAdd(await newApp({}, { '/src/main.ts': main }));
    assert.match(squeezed(tree, '/src/main.ts'), /Config\({providers:\[provideAuth.*,base,http\)/);
    assert.match(tree.readText('/src/main.ts'), /from '.\/app\/auth\/authogonal.config'/);
  });

  for (const [kind, files] of Object.entries({
    'in the list': config('[provideStore({ cart })]'),
    'as a module': config('[importProvidersFrom(StoreModule.forRoot({}))]'),
    'under another name': config('[s()]', "import { provideStore as s } from '@ngrx/store';"),
    'through a namespace': config('[n.provideStore()]', "import * as n from '@ngrx/store';"),
    'in a workspace library': {
      ...config('[provideState()]', "import { provideState } from '@shop/state';"),
      '/tsconfig.json': JSON.stringify({
        compilerOptions: { module: 'preserve', paths: { '@shop/state': ['./libs/state.ts'] } },
      }),
      '/libs/state.ts': 'export const provideState = () => provideStore();',
    },
  })) {
    it(`keeps a store that the app has ${kind}`, async () => {
      const app = await newApp({}, files);
      const mentions = (text: string) => text.match(/Store/g)?.length;
      const before = mentions(app.readText(CONFIG));
      const { tree } = await ngAdd(app);
      assert.equal(mentions(tree.readText(CONFIG)), before);
      assert.match(tree.readText(CONFIG), /\[provideAuthogonal\(authogonalConfig\), /);
    });
  }

  it('keeps the store and HttpClientModule of an NgModule app, after Authogonal', async () => {
    const module = `import { NgModule } from '@angular/core';
      @NgModule({ imports: [HttpClientModule, StoreModule.forRoot(all)] }) export class AppModule {}`;
    const { tree } = await ngAdd(await newApp({ standalone: false }, { [MODULE]: module }));
    assert.match(
      squeezed(tree, MODULE),
      /\[AuthogonalModule.forRoot\(authogonalConfig\),HttpClientModule,StoreModule.forRoot\(all\)\]/,
    );
  });

  it('is not misled by a store in a spec or a comment', async () => {
    const files = { ...config('[]', '// provideStore()'), '/src/app/a.spec.ts': 'provideStore();' };
    const { tree } = await ngAdd(await newApp({}, files));
    assert.match(
      squeezed(tree, CONFIG),
      /\[provideAuthogonal\(authogonalConfig\),provideStore\(\)\]/,
    );
  });

  it('edits a file with a byte order mark and Windows line ends', async () => {
    const text = "\uFEFFimport 'a';\r\nexport const appConfig = { providers: [\r\n  é(),\r\n] };";
    const { tree } = await ngAdd(await newApp({}, { [CONFIG]: text }));
    assert.match(
      tree.readText(CONFIG),
      /\[\r\n {2}provideAuthogonal\(authogonalConfig\),\r\n {2}provideStore\(\),\r\n {2}é\(\),\r\n]/,
    );
  });

  for (const options of [{}, { standalone: false }, { ssr: true }, { routing: false }]) {
    it(`changes nothing when run twice on ${JSON.stringify(options)}`, async () => {
      const { tree } = await ngAdd(await newApp(options));
      const before = contents(tree);
      const again = await ngAdd(tree, { loginEndpoint: '/other', loginRoute: 'other' });
      assert.deepEqual(contents(again.tree), before);
      assert.deepEqual(again.tasks, []);
      assert.match(again.log, /already set up/);
    });
  }

  it('needs --project where there are several applications', async () => {
    const workspace = await addApp(await newApp(), 'admin');
    for (const options of [{}, { project: 'nope' }]) {
      await assert.rejects(ngAdd(workspace, options), /--project must name .*shop, admin/);
    }
    const { tree } = await ngAdd(workspace, { project: 'admin' });
    assert.match(tree.readText(`/projects/admin${CONFIG}`), /provideAuthogonal/);
    assert.ok(tree.exists('/projects/admin/src/app/auth/login-page.ts'));
    assert.doesNotMatch(tree.readText(CONFIG), /provideAuthogonal/);
  });
});
