import ts from 'typescript';
import { lazyTarget, moduleRoutes, rootRoutes } from './route-sources';
import type { Sources } from './sources';

/** What can be read of an app's routes. Paths are whole, with no slash at either end. */
interface Routes {
  readonly paths: string[];
  /** The objects that were read as routes. */
  readonly objects: Set<ts.Node>;
  /** Code that could not be read, and may add any route beneath `parent`. */
  readonly gaps: { readonly parent: string; readonly code: ts.Node }[];
}

export type RouteSearch =
  | { readonly outcome: 'found' }
  | { readonly outcome: 'absent'; readonly paths: readonly string[] }
  | { readonly outcome: 'unsure'; readonly code: ts.Node };

const PAGE_FIELDS = ['component', 'loadComponent', 'children', 'loadChildren'];

/** Looks for a path among the app's routes, through `children` and `loadChildren`. */
export function searchRoutes(sources: Sources, wanted: string): RouteSearch {
  const { paths, objects, gaps } = readRoutes(sources, rootRoutes(sources));
  if (paths.includes(wanted)) return { outcome: 'found' };
  const gap = gaps.find(({ parent }) => !parent || `${wanted}/`.startsWith(`${parent}/`));
  // A route can reach the router in ways that no list shows, such as `routes.push(…)`.
  const stray = sources
    .findObjects()
    .find((it) => !objects.has(it) && isPageAt(sources, it, wanted));
  const code = gap?.code ?? stray;
  return code ? { outcome: 'unsure', code } : { outcome: 'absent', paths };
}

/** Whether a list has this path, as far as it can be read. */
export function listsPath(sources: Sources, list: ts.Expression, wanted: string): boolean {
  return readRoutes(sources, [list]).paths.includes(wanted);
}

function isPageAt(sources: Sources, object: ts.ObjectLiteralExpression, path: string): boolean {
  const showsPage = PAGE_FIELDS.some((name) => sources.field(object, name));
  return showsPage && sources.textOf(sources.field(object, 'path')) === path;
}

function readRoutes(sources: Sources, lists: readonly ts.Expression[]): Routes {
  const routes: Routes = { paths: [], objects: new Set(), gaps: [] };
  /** The code that is being read, since a tree of routes may load itself. */
  const open = new Set<ts.Node>();

  function visit(code: ts.Expression, parent: string): void {
    const node = sources.resolve(ts.isSpreadElement(code) ? code.expression : code);
    if (!node) return void routes.gaps.push({ parent, code });
    if (open.has(node)) return;

    open.add(node);
    const parts = partsOf(node);
    if (parts) parts.forEach((part) => visit(part, parent));
    else if (ts.isObjectLiteralExpression(node)) visitRoute(node, parent);
    else routes.gaps.push({ parent, code });
    open.delete(node);
  }

  function partsOf(node: ts.Node): readonly ts.Expression[] | undefined {
    if (ts.isArrayLiteralExpression(node)) return node.elements;
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    return ts.isClassDeclaration(node) ? moduleRoutes(sources, node) : undefined;
  }

  function visitRoute(route: ts.ObjectLiteralExpression, parent: string): void {
    const own = sources.textOf(sources.field(route, 'path'));
    // A `matcher`, or a path that is known only at run time.
    if (own === undefined) return void routes.gaps.push({ parent, code: route });
    const path = [parent, own].filter(Boolean).join('/');
    routes.paths.push(path);
    routes.objects.add(route);

    const children = sources.field(route, 'children');
    if (children) visit(children, path);
    const loader = sources.field(route, 'loadChildren');
    if (loader) visit(lazyTarget(sources, loader) ?? loader, path);
    const spread = route.properties.find(ts.isSpreadAssignment);
    if (spread && !children && !loader) routes.gaps.push({ parent: path, code: spread });
  }

  lists.forEach((list) => visit(list, ''));
  return routes;
}
