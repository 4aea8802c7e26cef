import {
  callRule,
  chain,
  type Rule,
  SchematicsException,
  type Tree,
} from '@angular-devkit/schematics';
import { updateWorkspace } from '@schematics/angular/utility';
import { lastValueFrom } from 'rxjs';
import type { Application } from './application';
import { importPath } from './edits';
import { listInterceptorLast } from './interceptor';
import type { Plan } from './plan';
import { addAuthogonal, addStore, hasStore } from './providers';
import { readSources, type Sources } from './sources';

/** Lists Authogonal at the app's root. Where a step fails, changes nothing and says what to add. */
export function editRoot(app: Application, sources: Sources, plan: Plan): Rule {
  const { entryPoint } = plan;
  const needsStore = entryPoint === 'authogonal' && !hasStore(sources);
  const edits = chain([
    startFromBootstrapFile(app),
    ...(needsStore ? [addStore(app, sources)] : []),
    addAuthogonal(app, sources, entryPoint),
    ...(plan.hasInterceptors ? [listInterceptorLast(app, entryPoint)] : []),
  ]);

  return async (tree, context) => {
    try {
      copySources(await lastValueFrom(callRule(edits, tree.branch(), context)), tree);
    } catch (error) {
      if (!(error instanceof SchematicsException)) throw error;
      context.logger.warn(`${error.message}\n${describeEdits(app, plan, needsStore)}`);
    }
  };
}

/**
 * Angular's rules look only in the file that angular.json names. With module federation, that file
 * is just `import('./bootstrap')`. So the draft's angular.json names the file that starts the app.
 */
function startFromBootstrapFile(app: Application): Rule {
  return (draft) => {
    const browser = findBootstrapFile(draft, app).slice(1);
    return updateWorkspace(({ projects }) => {
      const build = { builder: '@angular/build:application', options: { browser } };
      projects.get(app.name)!.targets.set('build', build);
    });
  };
}

function findBootstrapFile(tree: Tree, app: Application): string {
  const sources = readSources(tree, { ...app, serverEntry: undefined });
  const calls = [
    ...sources.findCalls('bootstrapApplication'),
    ...sources.findMethodCalls('bootstrapModule'),
  ];
  const [file, ...others] = new Set(calls.map((call) => call.getSourceFile().fileName));
  if ([file, ...others].includes(app.browserEntry)) return app.browserEntry;
  if (file && !others.length) return file;
  throw new SchematicsException(`Cannot tell where ${app.browserEntry.slice(1)} starts the app.`);
}

function copySources(draft: Tree, tree: Tree): void {
  const paths = new Set(draft.actions.map(({ path }) => path));
  for (const path of [...paths].filter((it) => it.endsWith('.ts'))) {
    const content = draft.read(path)!;
    if (!tree.read(path)?.equals(content)) tree.overwrite(path, content);
  }
}

function describeEdits(app: Application, plan: Plan, needsStore: boolean): string {
  const from = `from '${plan.entryPoint}'`;
  const config = importPath(app.authFolder, `${app.authFolder}/authogonal.config`);
  return [
    'The root providers were not changed. Add these at the start of their list:',
    `  provideAuthogonal(authogonalConfig), // ${from} and '${config}'`,
    ...(needsStore ? ["  provideStore(), // from '@ngrx/store'"] : []),
    ...(plan.hasInterceptors
      ? [`List authogonalInterceptor, ${from}, after the app's own interceptors.`]
      : []),
  ].join('\n');
}
