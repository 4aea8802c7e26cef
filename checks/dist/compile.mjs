import { join, posix, resolve } from 'node:path';
import { NgtscProgram } from '@angular/compiler-cli';
import ts from 'typescript';

// Inside the checkout, whose package.json maps `authogonal` to dist/. No file is written there.
const FOLDER = resolve(import.meta.dirname, 'examples').replaceAll('\\', '/');

/** As strict as a new Angular app. */
const { options } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    noImplicitOverride: true,
    noImplicitReturns: true,
    noPropertyAccessFromIndexSignature: true,
    experimentalDecorators: true,
    isolatedModules: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'preserve',
    moduleDetection: 'force',
    types: ['jasmine'],
  },
  FOLDER,
);
const disk = ts.createCompilerHost(options);
const parsed = new Map();

/**
 * Compiles `{ name: text }` against the built package, as one program, and lists the errors. The
 * files of `importable` take part only where one is imported.
 */
export function compile(files, importable = {}) {
  const pathOf = (name) => posix.join(FOLDER, name);
  const entries = Object.entries({ ...importable, ...files });
  const host = createHost(new Map(entries.map(([name, text]) => [pathOf(name), text])));
  const roots = Object.keys(files).map(pathOf);
  const hasTemplates = Object.values(files).some((text) => text.includes('@Component('));
  const errors = hasTemplates
    ? checkWithTemplates(roots, host)
    : ts.getPreEmitDiagnostics(ts.createProgram(roots, options, host));

  return errors.map(({ file, start, messageText }) => ({
    file: file?.fileName.replace(`${FOLDER}/`, ''),
    line: file && file.getLineAndCharacterOfPosition(start).line + 1,
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}

/** Angular's compiler is the slower one, so it gets only the programs that need it. */
function checkWithTemplates(roots, host) {
  const program = new NgtscProgram(roots, { ...options, strictTemplates: true }, host);
  return [
    ...program.getTsSyntacticDiagnostics(),
    ...program.getTsSemanticDiagnostics(),
    ...program.getNgSemanticDiagnostics(),
  ];
}

function createHost(texts) {
  const holdsExample = (folder) => [...texts.keys()].some((path) => path.startsWith(`${folder}/`));
  return {
    ...disk,
    getCurrentDirectory: () => join(FOLDER, '..'),
    directoryExists: (path) => holdsExample(path) || ts.sys.directoryExists(path),
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    getSourceFile(path, version) {
      if (texts.has(path)) return ts.createSourceFile(path, texts.get(path), version, true);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  };
}
