import ts from 'typescript';

/** Reads constants out of the app's code. Each gives undefined where only running it could tell. */
export interface Values {
  /** Follows variables, imports and members to the expression or the class that they stand for. */
  resolve(node: ts.Node | undefined): ts.Node | undefined;
  /** The value that an object literal gives this property. */
  field(object: ts.ObjectLiteralExpression, name: string): ts.Expression | undefined;
  /** The string that an expression comes to. */
  textOf(node: ts.Node | undefined): string | undefined;
  /** What stands for an export of the file that an `import()` loads. */
  exportOf(call: ts.CallExpression, name: string): ts.Expression | undefined;
}

export function createValues(checker: ts.TypeChecker): Values {
  function declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  function resolve(node: ts.Node | undefined, seen: ts.Node[] = []): ts.Node | undefined {
    if (!node || seen.includes(node)) return undefined;
    const follow = (next: ts.Node | undefined): ts.Node | undefined =>
      resolve(next, [...seen, node]);

    if (isWrapper(node)) return follow(node.expression);
    if (ts.isIdentifier(node) && ts.isShorthandPropertyAssignment(node.parent)) {
      return follow(valueOf(declarationOf(checker.getShorthandAssignmentValueSymbol(node.parent))));
    }
    if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return node;
    return follow(valueOf(declarationOf(checker.getSymbolAtLocation(node))));
  }

  function field(object: ts.ObjectLiteralExpression, name: string): ts.Expression | undefined {
    const property = object.properties.find((it) => it.name && nameOf(it.name) === name);
    if (!property) return undefined;
    if (ts.isPropertyAssignment(property)) return property.initializer;
    // The short form, or a method.
    return property.name && ts.isIdentifier(property.name) ? property.name : undefined;
  }

  function textOf(code: ts.Node | undefined): string | undefined {
    const node = resolve(code);
    if (!node) return undefined;
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap((it) => [textOf(it.expression), it.literal.text]);
      return joined([node.head.text, ...spans]);
    }
    const isSum =
      ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
    return isSum ? joined([textOf(node.left), textOf(node.right)]) : undefined;
  }

  function exportOf(call: ts.CallExpression, name: string): ts.Expression | undefined {
    const file = call.arguments[0] && checker.getSymbolAtLocation(call.arguments[0]);
    const declaration = declarationOf(file && checker.tryGetMemberInModuleExports(name, file));
    if (declaration && ts.isExportAssignment(declaration)) return declaration.expression;
    const declared = ts.getNameOfDeclaration(declaration);
    return declared && ts.isIdentifier(declared) ? declared : undefined;
  }

  return { resolve: (node) => resolve(node), field, textOf, exportOf };
}

function isWrapper(
  node: ts.Node,
): node is ts.AsExpression | ts.SatisfiesExpression | ts.ParenthesizedExpression {
  return (
    ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)
  );
}

function valueOf(declaration: ts.Declaration | undefined): ts.Node | undefined {
  if (!declaration || ts.isClassDeclaration(declaration)) return declaration;
  if (ts.isExportAssignment(declaration)) return declaration.expression;
  if (ts.isShorthandPropertyAssignment(declaration)) return declaration.name;
  const holdsValue =
    ts.isVariableDeclaration(declaration) ||
    ts.isEnumMember(declaration) ||
    ts.isPropertyAssignment(declaration) ||
    ts.isPropertyDeclaration(declaration);
  return holdsValue ? declaration.initializer : undefined;
}

function nameOf(name: ts.PropertyName): string {
  return ts.isStringLiteral(name) ? name.text : name.getText();
}

function joined(parts: (string | undefined)[]): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join('');
}
