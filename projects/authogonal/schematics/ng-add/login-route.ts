import { chain, type Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { Application } from './application';
import { importPath, prepend, quote } from './edits';
import { generate } from './generate';
import type { Plan } from './plan';
import { listsPath, searchRoutes } from './route-search';
import { readSources, type Sources } from './sources';

const LOOKS_LIKE_LOGIN = /(^|\/)(log|sign)[-_]?in$/i;

/** Adds the login page and its route, unless the app has a page there or may have one. */
export function addLoginPage(app: Application, plan: Plan): Rule {
  const { loginRoute, entryPoint } = plan;
  const page = `${app.authFolder}/login-page`;
  const writePage = chain([
    generate('login-page.ts', app, plan),
    generate('login-errors.ts', app, plan),
  ]);

  return (tree, { logger }) => {
    const sources = readSources(tree, app);
    const search = searchRoutes(sources, loginRoute);
    if (search.outcome === 'found') {
      logger.info(`The app has a route /${loginRoute}, so no login page was generated.`);
      return undefined;
    }

    const routes = listPassedTo(sources, 'provideRouter', 'RouterModule.forRoot');
    const from = importPath(routes?.getSourceFile().fileName ?? app.authFolder, page);
    const load = `() => import(${quote(from)}).then((m) => m.LoginPage)`;
    const route = `{ path: ${quote(loginRoute)}, canActivate: [guestGuard], loadComponent: ${load} }`;

    if (search.outcome === 'unsure' || !routes) {
      const cause =
        search.outcome === 'unsure'
          ? `Cannot tell which routes come from ${placeOf(search.code)}`
          : 'Found no list of routes';
      logger.warn(
        `${cause}, so the routes were not changed. Unless the app has a page at /${loginRoute}, ` +
          `add this route first in its list, with guestGuard from '${entryPoint}':\n  ${route}`,
      );
      return tree.exists(`${page}.ts`) ? undefined : writePage;
    }

    const similar = search.paths.find((path) => LOOKS_LIKE_LOGIN.test(path));
    if (similar) {
      logger.warn(
        `Guards now lead to a new page at /${loginRoute}. To use the app's own /${similar}, ` +
          'set loginUrl in authogonal.config.ts, and remove the new route.',
      );
    }
    // First, so that no wildcard or parameter takes the URL.
    prepend(tree, routes, route, { guestGuard: entryPoint });
    return writePage;
  };
}

/** A server cannot know who is signed in, so a guarded route is the browser's to render. */
export function renderLoginInBrowser(app: Application, { loginRoute }: Plan): Rule {
  return (tree, { logger }) => {
    if (!app.serverEntry) return;
    const sources = readSources(tree, app);
    const routes = listPassedTo(sources, 'withRoutes');
    logger.info(
      'Among the server routes, every guarded route needs RenderMode.Client. With a session cookie, you can use provideServerSession() instead: see node_modules/authogonal/docs/ssr.md.',
    );
    if (routes && listsPath(sources, routes, loginRoute)) return;

    const route = `{ path: ${quote(loginRoute)}, renderMode: RenderMode.Client }`;
    // The build fails on a server route that matches no route of the app.
    const hasPage = searchRoutes(sources, loginRoute).outcome === 'found';
    if (routes && hasPage) prepend(tree, routes, route, { RenderMode: '@angular/ssr' });
    else logger.warn(`The server routes were not changed. The login page needs this:\n  ${route}`);
  };
}

function listPassedTo(sources: Sources, ...names: string[]): ts.ArrayLiteralExpression | undefined {
  const list = sources.resolve(sources.findCall(...names)?.arguments[0]);
  return list && ts.isArrayLiteralExpression(list) ? list : undefined;
}

function placeOf(node: ts.Node): string {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${file.fileName.slice(1)}:${line + 1}`;
}
