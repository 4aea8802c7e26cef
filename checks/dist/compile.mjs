import { join, resolve } from 'node:path';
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

/** Compiles `{ name: text }` against the built package, as one program, and lists the errors. */
export function compile(files) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, text]));
  const program = ts.createProgram([...texts.keys()], options, {
    ...disk,
    getCurrentDirectory: () => join(FOLDER, '..'),
    directoryExists: (path) => path === FOLDER || ts.sys.directoryExists(path),
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    getSourceFile(path, version) {
      if (texts.has(path)) return ts.createSourceFile(path, texts.get(path), version);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => ({
    file: file?.fileName.replace(`${FOLDER}/`, ''),
    line: file && file.getLineAndCharacterOfPosition(start).line + 1,
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}
