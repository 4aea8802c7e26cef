// The places from which an app's routes reach the router.
import ts from 'typescript';
import type { Sources } from './sources';

/** The lists that the router starts with. Modules that are loaded at once add theirs at the top. */
export function rootRoutes(sources: Sources): ts.Expression[] {
  const argumentsOf = (calls: ts.CallExpression[]): ts.Expression[] =>
    calls.flatMap((call) => call.arguments.slice(0, 1));
  const modules = [
    ...argumentsOf(sources.findMethodCalls('bootstrapModule')),
    ...sources.findCalls('importProvidersFrom').flatMap((call) => call.arguments),
  ];
  return [
    ...argumentsOf(sources.findCalls('provideRouter', 'RouterModule.forRoot')),
    ...modules.flatMap((module) => importedRoutes(sources, module)),
    // These take routes that are made at run time.
    ...argumentsOf(sources.findMethodCalls('resetConfig')),
    ...sources.findProviders('ROUTES'),
  ];
}

/** What an NgModule imports that may hold routes: lists, and further modules of the app. */
export function moduleRoutes(sources: Sources, module: ts.ClassDeclaration): ts.Expression[] {
  const decorators = ts.getDecorators(module)?.map(({ expression }) => expression) ?? [];
  const call = decorators
    .filter(ts.isCallExpression)
    .find((it) => sources.calleeOf(it) === 'NgModule');
  const metadata = sources.resolve(call?.arguments[0]);
  const imports =
    metadata && ts.isObjectLiteralExpression(metadata) && sources.field(metadata, 'imports');
  return imports ? importedRoutes(sources, imports) : [];
}

/** A module of a package cannot be read, and is taken to have no login page. */
function importedRoutes(sources: Sources, code: ts.Expression): ts.Expression[] {
  const node = sources.resolve(ts.isSpreadElement(code) ? code.expression : code);
  if (!node) return [];
  if (ts.isClassDeclaration(node)) return [ts.isSpreadElement(code) ? code.expression : code];
  if (ts.isArrayLiteralExpression(node)) {
    return node.elements.flatMap((element) => importedRoutes(sources, element));
  }
  if (ts.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse].flatMap((branch) => importedRoutes(sources, branch));
  }
  if (!ts.isCallExpression(node)) return [];
  if (sources.calleeOf(node) === 'RouterModule.forChild') return node.arguments.slice(0, 1);
  // Such as `AuthModule.forRoot()`.
  const callee = node.expression;
  return ts.isPropertyAccessExpression(callee) ? importedRoutes(sources, callee.expression) : [];
}

/** The routes or the module that a `loadChildren` function gives, where its code is plain. */
export function lazyTarget(sources: Sources, loader: ts.Expression): ts.Expression | undefined {
  const result = resultOf(sources.resolve(loader));
  if (!result) return undefined;
  if (isImport(result)) return sources.exportOf(result, 'default');

  // (await import('./x')).routes
  if (ts.isPropertyAccessExpression(result)) {
    const holder = sources.resolve(result.expression);
    const awaited = holder && ts.isAwaitExpression(holder) ? holder.expression : undefined;
    if (awaited && isImport(awaited)) return sources.exportOf(awaited, result.name.text);
  }

  // import('./x').then((m) => m.routes)
  if (ts.isCallExpression(result) && ts.isPropertyAccessExpression(result.expression)) {
    const { expression: imported, name } = result.expression;
    const picked = name.text === 'then' ? pickedName(result.arguments[0]) : undefined;
    return picked && isImport(imported) ? sources.exportOf(imported, picked) : undefined;
  }
  return result;
}

/** `routes`, for `(m) => m.routes` and for `({ routes }) => routes`. */
function pickedName(callback: ts.Expression | undefined): string | undefined {
  const result = resultOf(callback);
  const parameter = callback && ts.isFunctionLike(callback) && callback.parameters[0]?.name;
  if (!result || !parameter) return undefined;
  if (ts.isObjectBindingPattern(parameter)) {
    const element = parameter.elements.find(({ name }) => name.getText() === result.getText());
    return (element?.propertyName ?? element?.name)?.getText();
  }
  const isOfParameter =
    ts.isPropertyAccessExpression(result) && result.expression.getText() === parameter.getText();
  return isOfParameter ? result.name.text : undefined;
}

/** What a function returns, where it does nothing else. */
function resultOf(node: ts.Node | undefined): ts.Expression | undefined {
  if (!node || !(ts.isArrowFunction(node) || ts.isFunctionExpression(node))) return undefined;
  if (!ts.isBlock(node.body)) return node.body;
  const [first] = node.body.statements;
  return first && ts.isReturnStatement(first) ? first.expression : undefined;
}

function isImport(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}
