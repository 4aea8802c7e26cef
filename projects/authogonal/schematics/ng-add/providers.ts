import { chain, noop, type Rule, SchematicsException } from '@angular-devkit/schematics';
import { addRootImport, addRootProvider } from '@schematics/angular/utility';
import ts from 'typescript';
import type { Application } from './application';
import { addImports, importPath, moveLastToFront } from './edits';
import { readSources, type Sources } from './sources';

const AUTHOGONAL = ['provideAuthogonal', 'AuthogonalModule.forRoot'];
const STORE = ['provideStore', 'StoreModule.forRoot'];

export function hasAuthogonal(sources: Sources): boolean {
  return !!sources.findCall(...AUTHOGONAL);
}

/** Adds a root store unless the app has one, since a second would replace the first's reducers. */
export function addStore(app: Application, sources: Sources): Rule {
  if (sources.findCall(...STORE)) return noop();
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

export function addAuthogonal(app: Application, sources: Sources): Rule {
  return chain([
    isStandalone(sources)
      ? addRootProvider(
          app.name,
          ({ code, external }) =>
            code`${external('provideAuthogonal', 'authogonal')}(authogonalConfig)`,
        )
      : addRootImport(
          app.name,
          ({ code, external }) =>
            code`${external('AuthogonalModule', 'authogonal')}.forRoot(authogonalConfig)`,
        ),
    listFirst(app, AUTHOGONAL),
    importConfig(app),
  ]);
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
    const list = readSources(tree, app).findCall(...names)?.parent;
    // The rules add nothing, or a second `providers`, where the list is not written in place.
    if (!list || !ts.isArrayLiteralExpression(list) || isRepeated(list.parent)) {
      throw new SchematicsException(
        "Cannot edit the app's root providers or imports: write them as a list in place " +
          '(it may spread others), or set Authogonal up by hand as docs/install.md shows.',
      );
    }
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
