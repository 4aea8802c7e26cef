import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { Application } from './application';

/** The app's own code, as far as its entry files import it: no specs, stories or dead files. */
export interface Sources {
  /** The first call of any of these, each written as exported: `provideStore`, `StoreModule.forRoot`. */
  findCall(...names: string[]): ts.CallExpression | undefined;
  /** Every such call. */
  findCalls(...names: string[]): ts.CallExpression[];
  /** Whether the code has any of these identifiers. */
  mentions(...names: string[]): boolean;
  /** Follows variables and imports to the expression that they stand for. */
  resolve(expression: ts.Expression | undefined): ts.Expression | undefined;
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

  function resolve(node: ts.Expression | undefined): ts.Expression | undefined {
    if (node && (ts.isAsExpression(node) || ts.isSatisfiesExpression(node))) {
      return resolve(node.expression);
    }
    if (!node || !ts.isIdentifier(node)) return node;
    let symbol = checker.getSymbolAtLocation(node);
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    const declaration = symbol?.valueDeclaration;
    if (!declaration) return undefined;
    if (ts.isExportAssignment(declaration)) return resolve(declaration.expression);
    return ts.isVariableDeclaration(declaration) ? resolve(declaration.initializer) : undefined;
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
    findCall: (...names) => findCalls(...names)[0],
    findCalls,
    mentions: (...names) => findAll(ts.isIdentifier).some(({ text }) => names.includes(text)),
    resolve,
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
