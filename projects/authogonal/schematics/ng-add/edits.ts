import { posix } from 'node:path';
import type { Tree, UpdateRecorder } from '@angular-devkit/schematics';
import ts from 'typescript';

/** Maps each name to the module that it comes from. */
type Imports = Readonly<Record<string, string>>;

/** A string literal that holds any text as text. */
export function quote(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** How the file `from` imports the module `to`. */
export function importPath(from: string, to: string): string {
  const path = posix.relative(posix.dirname(from), to);
  return path.startsWith('../') ? path : `./${path}`;
}

/** Puts `code` first in the list, and imports the names that it needs from their modules. */
export function prepend(
  tree: Tree,
  list: ts.ArrayLiteralExpression,
  code: string,
  imports: Imports,
): void {
  const file = list.getSourceFile();
  const [first] = list.elements;
  edit(tree, file, (recorder) => {
    if (first) insertBefore(recorder, first, code);
    else recorder.insertRight(list.elements.pos, `${newLine(file)}  ${code},${newLine(file)}`);
    recordImports(recorder, file, imports);
  });
}

/** Puts `code` last among a list's elements or a call's arguments, and imports what it needs. */
export function append(
  tree: Tree,
  list: ts.ArrayLiteralExpression | ts.CallExpression,
  code: string,
  imports: Imports,
): void {
  const items = ts.isCallExpression(list) ? list.arguments : list.elements;
  const last = items.at(-1);
  edit(tree, list.getSourceFile(), (recorder) => {
    if (last) recorder.insertRight(last.end, `,${lineStartOf(last)?.[0] ?? ' '}${code}`);
    else recorder.insertRight(items.pos, code);
    recordImports(recorder, list.getSourceFile(), imports);
  });
}

/** Imports those of the names that the file lacks. */
export function addImports(tree: Tree, file: ts.SourceFile, imports: Imports): void {
  edit(tree, file, (recorder) => recordImports(recorder, file, imports));
}

/** Moves the last of a list's elements, or of a call's arguments, to the front. */
export function moveLastToFront(tree: Tree, items: readonly ts.Expression[]): void {
  const [first, previous, last] = [items[0], items.at(-2), items.at(-1)];
  if (!first || !previous || !last) return;
  edit(tree, last.getSourceFile(), (recorder) => {
    recorder.remove(previous.end, last.end - previous.end);
    insertBefore(recorder, first, last.getText());
  });
}

/** Goes ahead of the item's comments too, and takes a line of its own if the item has one. */
function insertBefore(recorder: UpdateRecorder, item: ts.Node, code: string): void {
  const lineStart = lineStartOf(item);
  if (lineStart) recorder.insertRight(item.pos + lineStart.index, `${lineStart[0]}${code},`);
  else recorder.insertRight(item.getStart(), `${code}, `);
}

/** The line break and indentation ahead of an item that starts a line. */
function lineStartOf(item: ts.Node): RegExpExecArray | null {
  return /\r?\n[ \t]*/.exec(item.getFullText().slice(0, item.getLeadingTriviaWidth()));
}

function recordImports(recorder: UpdateRecorder, file: ts.SourceFile, imports: Imports): void {
  const declarations = file.statements.filter(ts.isImportDeclaration);
  const present = declarations.flatMap(({ importClause }) => {
    const names = importClause?.namedBindings;
    return names && ts.isNamedImports(names) ? names.elements.map(({ name }) => name.text) : [];
  });
  const last = declarations.at(-1);
  for (const [name, from] of Object.entries(imports)) {
    if (present.includes(name)) continue;
    const line = `import { ${name} } from ${quote(from)};`;
    recorder.insertRight(last?.end ?? 0, last ? newLine(file) + line : line + newLine(file));
  }
}

function newLine(file: ts.SourceFile): string {
  return file.text.includes('\r\n') ? '\r\n' : '\n';
}

function edit(tree: Tree, file: ts.SourceFile, change: (recorder: UpdateRecorder) => void): void {
  const recorder = tree.beginUpdate(file.fileName);
  change(recorder);
  tree.commitUpdate(recorder);
}
