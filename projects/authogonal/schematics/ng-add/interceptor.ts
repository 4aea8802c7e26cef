import { chain, type Rule, type Tree } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import ts from 'typescript';
import type { Application } from './application';
import { append } from './edits';
import type { EntryPoint } from './plan';
import { findRootList, requireEditedList } from './providers';
import { readSources, type Sources } from './sources';

const HTTP = '@angular/common/http';
const OURS = 'authogonalInterceptor';
const BACKENDS = ['withFetch', 'withXhr'];

/**
 * Lists Authogonal's interceptor after the app's own. They then see a 401 only once a renewal has
 * failed to mend it, and a request that they repeat gets the token of that moment.
 */
export function listInterceptorLast(app: Application, entryPoint: EntryPoint): Rule {
  return (tree) => {
    const sources = readSources(tree, app);
    const call = findOnlyHttpCall(sources);
    if (call) return extendCall(tree, sources, call, entryPoint);
    return addLastCall(app, sources, entryPoint);
  };
}

/** The app's one `provideHttpClient`, if it stands in the root providers, where its order is plain. */
function findOnlyHttpCall(sources: Sources): ts.CallExpression | undefined {
  const [call, ...others] = sources.findCalls('provideHttpClient');
  if (!call || others.length || sources.mentions('HttpClientModule')) return undefined;
  // In an NgModule, `providers` is a sibling of the `imports` that hold Authogonal.
  const rootConfig = findRootList(sources)?.parent.parent;
  return call.parent.parent?.parent === rootConfig ? call : undefined;
}

function extendCall(
  tree: Tree,
  sources: Sources,
  call: ts.CallExpression,
  entryPoint: EntryPoint,
): void {
  const lastFeature = call.arguments.at(-1);
  const feature = sources.findCalls('withInterceptors').find((it) => it === lastFeature);
  const list = feature?.arguments[0];
  if (list && ts.isArrayLiteralExpression(list)) {
    append(tree, list, OURS, { [OURS]: entryPoint });
  } else {
    append(tree, call, `withInterceptors([${OURS}])`, {
      withInterceptors: HTTP,
      [OURS]: entryPoint,
    });
  }
}

/** Interceptors add up over calls, but the last call picks the backend, so this repeats the app's. */
function addLastCall(app: Application, sources: Sources, entryPoint: EntryPoint): Rule {
  const backend = BACKENDS.find((name) => sources.findCall(name));
  return chain([
    addRootProvider(app.name, ({ code, external }) => {
      const ours = `${external('withInterceptors', HTTP)}([${external(OURS, entryPoint)}])`;
      const features = backend ? `${external(backend, HTTP)}(), ${ours}` : ours;
      return code`${external('provideHttpClient', HTTP)}(${features})`;
    }),
    (tree) => {
      const calls = readSources(tree, app).findCalls('provideHttpClient');
      requireEditedList(calls.find((call) => call.getText().includes(OURS)));
    },
  ]);
}
