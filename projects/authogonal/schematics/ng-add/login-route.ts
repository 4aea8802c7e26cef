import { chain, type Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { Application } from './application';
import { importPath, prepend, quote } from './edits';
import { generate } from './generate';
import type { Plan } from './plan';
import { readSources, type Sources } from './sources';

/** Adds the login page and its route, unless the app has a page there. */
export function addLoginPage(app: Application, plan: Plan): Rule {
  const { loginRoute } = plan;
  const page = `${app.authFolder}/login-page`;

  return (tree, { logger }) => {
    const sources = readSources(tree, app);
    const routes = listPassedTo(sources, 'provideRouter', 'RouterModule.forRoot');
    if (routes && hasRoute(sources, routes, loginRoute)) {
      logger.info(`The app has a route /${loginRoute}, so no login page was generated.`);
      return undefined;
    }

    const from = importPath(routes?.getSourceFile().fileName ?? app.authFolder, page);
    const load = `() => import(${quote(from)}).then((m) => m.LoginPage)`;
    const route = `{ path: ${quote(loginRoute)}, canActivate: [guestGuard], loadComponent: ${load} }`;
    // First, so that no wildcard or parameter takes the URL.
    if (routes) prepend(tree, routes, route, { guestGuard: plan.entryPoint });
    else logger.warn(`Found no list of routes. Add this one yourself: ${route}`);
    return chain([generate('login-page.ts', app, plan), generate('login-errors.ts', app, plan)]);
  };
}

/** A server cannot know who is signed in, so a guarded route is the browser's to render. */
export function renderLoginInBrowser(app: Application, { loginRoute }: Plan): Rule {
  return (tree, { logger }) => {
    if (!app.serverEntry) return;
    const sources = readSources(tree, app);
    const routes = listPassedTo(sources, 'withRoutes');
    if (routes && !hasRoute(sources, routes, loginRoute)) {
      const route = `{ path: ${quote(loginRoute)}, renderMode: RenderMode.Client }`;
      prepend(tree, routes, route, { RenderMode: '@angular/ssr' });
    }
    logger.info('Among the server routes, every guarded route needs RenderMode.Client.');
  };
}

function listPassedTo(sources: Sources, ...names: string[]): ts.ArrayLiteralExpression | undefined {
  const list = sources.resolve(sources.findCall(...names)?.arguments[0]);
  return list && ts.isArrayLiteralExpression(list) ? list : undefined;
}

/** Looks through spread lists and `children`, but not into lazily loaded routes. */
function hasRoute(
  sources: Sources,
  routes: ts.Expression | undefined,
  wanted: string,
  parent = '',
): boolean {
  const node = sources.resolve(routes && ts.isSpreadElement(routes) ? routes.expression : routes);
  if (node && ts.isArrayLiteralExpression(node)) {
    return node.elements.some((route) => hasRoute(sources, route, wanted, parent));
  }
  if (!node || !ts.isObjectLiteralExpression(node)) return false;

  const field = (name: string): ts.Expression | undefined =>
    node.properties.filter(ts.isPropertyAssignment).find((it) => it.name.getText() === name)
      ?.initializer;
  const own = sources.resolve(field('path'));
  if (!own || !ts.isStringLiteralLike(own)) return false;
  const path = [parent, own.text].filter(Boolean).join('/');
  return path === wanted || hasRoute(sources, field('children'), wanted, path);
}
