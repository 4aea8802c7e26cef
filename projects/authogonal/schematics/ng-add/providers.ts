import { chain, type Rule, SchematicsException } from '@angular-devkit/schematics';
import { addRootImport, addRootProvider } from '@schematics/angular/utility';
import ts from 'typescript';
import type { Application } from './application';
import { addImports, importPath, moveLastToFront } from './edits';
import type { EntryPoint } from './plan';
import { readSources, type Sources } from './sources';

const AUTHOGONAL = ['provideAuthogonal', 'AuthogonalModule.forRoot'];
const STORE = ['provideStore', 'StoreModule.forRoot'];

/** Whether the app's code sets Authogonal up already. */
export function hasAuthogonal(sources: Sources): boolean {
  return !!sources.findCall(...AUTHOGONAL);
}

/** Whether the app's code sets up a root NgRx Store. */
export function hasStore(sources: Sources): boolean {
  return !!sources.findCall(...STORE);
}

/** Only for an app without a root store, since a second would replace the first's reducers. */
export function addStore(app: Application, sources: Sources): Rule {
  return chain([
    isStandalone(sources)
      ? addRootProvider(
          app.name,
          ({ code, external }) => code`${external('provideStore', '@ngrx/store')}()`,
        )
      : addRootImport(
          app.name,
          ({ code, external }) => code`${external('StoreModule', '@ngrx/store')}.forRoot({})`,
        ),
    listFirst(app, STORE),
  ]);
}

/** Lists Authogonal first, with the generated configuration. */
export function addAuthogonal(app: Application, sources: Sources, entryPoint: EntryPoint): Rule {
  // Only the entry point with NgRx has an NgModule.
  const asModule = entryPoint === 'authogonal' && !isStandalone(sources);
  return chain([
    asModule
      ? addRootImport(
          app.name,
          ({ code, external }) =>
            code`${external('AuthogonalModule', entryPoint)}.forRoot(authogonalConfig)`,
        )
      : addRootProvider(
          app.name,
          ({ code, external }) =>
            code`${external('provideAuthogonal', entryPoint)}(authogonalConfig)`,
        ),
    listFirst(app, AUTHOGONAL),
    importConfig(app),
  ]);
}

/** The root list that holds Authogonal: the app's providers, or its root module's imports. */
export function findRootList(sources: Sources): ts.Node | undefined {
  return sources.findCall(...AUTHOGONAL)?.parent;
}

/** The list that one of Angular's rules added this call to. Throws where the rule has failed. */
export function requireEditedList(call: ts.CallExpression | undefined): ts.ArrayLiteralExpression {
  const list = call?.parent;
  // The rules add nothing, or a second `providers`, where the list is not written in place.
  if (!list || !ts.isArrayLiteralExpression(list) || isRepeated(list.parent)) {
    throw new SchematicsException(
      "The app's root providers or imports are not written as a list in place.",
    );
  }
  return list;
}

function isStandalone(sources: Sources): boolean {
  return !!sources.findCall('bootstrapApplication');
}

/**
 * Angular's rules append. But the last `provideHttpClient` decides the HTTP backend, and the app's
 * own can hide in any function or module, so only the front of the list is sure to be ahead of it.
 */
function listFirst(app: Application, names: string[]): Rule {
  return (tree) => {
    const list = requireEditedList(readSources(tree, app).findCall(...names));
    // To `mergeApplicationConfig(…)` they append a whole configuration.
    const holder = list.parent.parent.parent;
    const merged = ts.isCallExpression(holder) && /^merge/.test(holder.expression.getText());
    moveLastToFront(tree, merged ? holder.arguments : list.elements);
  };
}

function isRepeated(property: ts.Node): boolean {
  if (!ts.isPropertyAssignment(property)) return false;
  return property.parent.properties.some(
    (other) => other !== property && other.name?.getText() === property.name.getText(),
  );
}

/** Comes last, because the relative path depends on which file Angular's rule chose. */
function importConfig(app: Application): Rule {
  return (tree) => {
    const file = readSources(tree, app)
      .findCall(...AUTHOGONAL)!
      .getSourceFile();
    addImports(tree, file, {
      authogonalConfig: importPath(file.fileName, `${app.authFolder}/authogonal.config`),
    });
  };
}
