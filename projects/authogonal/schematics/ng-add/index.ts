import { chain, noop, type Rule, schematic } from '@angular-devkit/schematics';
import { type Application, readApplication } from './application';
import { addNgrx } from './dependencies';
import { generate } from './generate';
import { listInterceptorLast } from './interceptor';
import { addLoginPage, renderLoginInBrowser } from './login-route';
import { type Options, toSettings } from './options';
import { makePlan, type Plan } from './plan';
import { addAuthogonal, addStore, hasAuthogonal, hasStore } from './providers';
import { readSources, type Sources } from './sources';

/** `ng add authogonal`. Where a step throws, the CLI writes nothing at all. */
export function ngAdd(options: Options): Rule {
  return async (tree, { logger }) => {
    // A bad flag should fail before a further question is asked.
    toSettings(options);
    const app = await readApplication(tree, options.project);
    const sources = readSources(tree, app);
    if (hasAuthogonal(sources)) {
      logger.info(`Authogonal is already set up in ${app.name}.`);
      return undefined;
    }
    // The CLI asks a schematic's questions before it runs. One that depends on the app's code
    // therefore needs a second schematic, which asks it only if `ngrx` is undefined.
    return schematic('set-up', { ...options, ngrx: wantsNgrx(options, sources) });
  };
}

function wantsNgrx({ skipNgrx }: Options, sources: Sources): boolean | undefined {
  if (skipNgrx !== undefined) return !skipNgrx;
  return hasStore(sources) ? true : undefined;
}

/** Makes the changes, once every question is answered. */
export function setUp(options: Options & { readonly ngrx: boolean }): Rule {
  return async (tree, { logger }) => {
    const app = await readApplication(tree, options.project);
    const sources = readSources(tree, app);
    const plan = makePlan(tree, sources, toSettings(options), options.ngrx);
    const { entryPoint } = plan;
    return chain([
      options.ngrx ? chain([addNgrx(options.skipInstall), addStore(app, sources)]) : noop(),
      writeConfig(app, plan),
      addAuthogonal(app, sources, entryPoint),
      plan.hasInterceptors ? listInterceptorLast(app, entryPoint) : noop(),
      addLoginPage(app, plan),
      renderLoginInBrowser(app, plan),
      () =>
        logger.info(`To guard a route, give it canActivate: [authGuard], from '${entryPoint}'.`),
    ]);
  };
}

function writeConfig(app: Application, plan: Plan): Rule {
  return chain([
    generate('authogonal.config.ts', app, plan),
    plan.uses.ionic ? generate('reset-ionic.ts', app, plan) : noop(),
  ]);
}
