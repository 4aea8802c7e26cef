import { chain, type Rule } from '@angular-devkit/schematics';
import { readApplication } from './application';
import { addNgrx } from './dependencies';
import { generate } from './generate';
import { addLoginPage, renderLoginInBrowser } from './login-route';
import { type Options, toSettings } from './options';
import { addAuthogonal, addStore, hasAuthogonal } from './providers';
import { readSources } from './sources';

/** `ng add authogonal`. Where a step throws, the CLI writes nothing at all. */
export function ngAdd(options: Options): Rule {
  return async (tree, { logger }) => {
    const settings = toSettings(options);
    const app = await readApplication(tree, options.project);
    const sources = readSources(tree, app);
    if (hasAuthogonal(sources)) {
      logger.info(`Authogonal is already set up in ${app.name}.`);
      return undefined;
    }
    return chain([
      addNgrx(options.skipInstall),
      generate('authogonal.config.ts', app, settings),
      addStore(app, sources),
      addAuthogonal(app, sources),
      addLoginPage(app, settings),
      renderLoginInBrowser(app, settings),
      () => logger.info("To guard a route, give it canActivate: [authGuard], from 'authogonal'."),
    ]);
  };
}
