import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { Application } from './application';
import { createValues, type Values } from './values';

/** The app's own code, as far as its entry files import it: no specs, stories or dead files. */
export interface Sources extends Values {
  /** The first call of any of these, each written as exported: `provideStore`, `StoreModule.forRoot`. */
  findCall(...names: string[]): ts.CallExpression | undefined;
  /** Every such call. */
  findCalls(...names: string[]): ts.CallExpression[];
  /** Whether the code has any of these identifiers. */
  mentions(...names: string[]): boolean;
  /** Every call of a method with this name, on whatever object. */
  findMethodCalls(name: string): ts.CallExpression[];
  /** The token in each `{ provide: token }` that names this one. */
  findProviders(token: string): ts.Expression[];
  /** Every object literal. */
  findObjects(): ts.ObjectLiteralExpression[];
  /** The name of what is called, written as `findCall` takes it. */
  calleeOf(call: ts.CallExpression): string | undefined;
}

/** Parses the app as the tree holds it now. */
export function readSources(tree: Tree, app: Application): Sources {
  const entries = [app.browserEntry, app.serverEntry].filter((entry) => entry !== undefined);
  const program = createProgram(tree, entries, app.tsConfig);
  const checker = program.getTypeChecker();

  function exportedName(callee: ts.Expression): string | undefined {
    if (ts.isPropertyAccessExpression(callee)) {
      return [exportedName(callee.expression), callee.name.text].filter(Boolean).join('.');
    }
    if (!ts.isIdentifier(callee)) return undefined;
    const imported = checker.getSymbolAtLocation(callee)?.declarations?.[0];
    if (imported && ts.isNamespaceImport(imported)) return undefined;
    return ((imported && ts.isImportSpecifier(imported) && imported.propertyName) || callee).text;
  }

  function findAll<T extends ts.Node>(isWanted: (node: ts.Node) => node is T): T[] {
    const found: T[] = [];
    const visit = (node: ts.Node): void => {
      if (isWanted(node)) found.push(node);
      ts.forEachChild(node, visit);
    };
    program.getSourceFiles().forEach(visit);
    return found;
  }

  function findCalls(...names: string[]): ts.CallExpression[] {
    return findAll(ts.isCallExpression).filter((call) =>
      names.includes(exportedName(call.expression) ?? ''),
    );
  }

  return {
    ...createValues(checker),
    findCall: (...names) => findCalls(...names)[0],
    findCalls,
    mentions: (...names) => findAll(ts.isIdentifier).some(({ text }) => names.includes(text)),
    findMethodCalls: (name) =>
      findAll(ts.isCallExpression).filter(
        ({ expression }) =>
          ts.isPropertyAccessExpression(expression) && expression.name.text === name,
      ),
    findProviders: (token) =>
      findAll(ts.isPropertyAssignment)
        .filter(({ name }) => name.getText() === 'provide')
        .map(({ initializer }) => initializer)
        .filter((initializer) => exportedName(initializer) === token),
    findObjects: () => findAll(ts.isObjectLiteralExpression),
    calleeOf: (call) => exportedName(call.expression),
  };
}

function createProgram(tree: Tree, entries: string[], tsConfig: string | undefined): ts.Program {
  const fileExists = (path: string): boolean =>
    !path.includes('/node_modules/') && tree.exists(path);
  const readFile = (path: string): string | undefined =>
    fileExists(path) ? tree.readText(path) : undefined;
  const files = { fileExists, readFile, getCurrentDirectory: () => '/' };

  // Read for its `paths`, through which a workspace library may provide the store.
  const config = tsConfig
    ? ts.getParsedCommandLineOfConfigFile(tsConfig, undefined, {
        ...files,
        useCaseSensitiveFileNames: true,
        readDirectory: () => [],
        onUnRecoverableConfigFileDiagnostic: () => undefined,
      })
    : undefined;
  const options = { ...config?.options, noLib: true, types: [] };

  return ts.createProgram(entries, options, {
    ...files,
    getSourceFile(path: string, version): ts.SourceFile | undefined {
      const text = readFile(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, version, true);
    },
    getCanonicalFileName: (path) => path,
    getDefaultLibFileName: () => 'lib.d.ts',
    getNewLine: () => '\n',
    useCaseSensitiveFileNames: () => true,
    writeFile: () => undefined,
  });
}
