// Describes the public API of each built entry point. Run as a program, it rewrites the reports.
import * as fs from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import ts from 'typescript';

export const REPORTS = 'projects/authogonal/api';

/** Maps the name of each report to its text. */
export function apiReports() {
  fs.mkdirSync('.cache', { recursive: true });
  const work = resolve(fs.mkdtempSync('.cache/api-'));
  try {
    // With a copy installed, one entry point imports from another, and does not repeat it.
    fs.cpSync('dist/authogonal', join(work, 'node_modules/authogonal'), { recursive: true });
    fs.cpSync('dist/authogonal/types', work, { recursive: true });
    fs.writeFileSync(join(work, 'package.json'), '{ "name": "reports" }');
    const typings = fs.readdirSync('dist/authogonal/types').map((file) => join(work, file));
    for (const file of typings) fs.writeFileSync(file, withoutInternals(file));
    const configs = typings.map((file) => configure(work, file));
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: typings });
    return Object.fromEntries(configs.map((config) => extract(config, compilerState)));
  } finally {
    fs.rmSync(work, { recursive: true });
  }
}

/** Names that start with ɵ are not for apps. Angular's own static ones hold selectors and inputs. */
function withoutInternals(file) {
  const text = fs.readFileSync(file, 'utf8');
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const isInternal = (node) =>
    (ts.isExportSpecifier(node) || ts.isTypeElement(node)) && node.name?.text?.startsWith('ɵ');
  const strip = (context) =>
    function visit(node) {
      return isInternal(node) ? undefined : ts.visitEachChild(node, visit, context);
    };
  return ts.createPrinter().printFile(ts.transform(source, [strip]).transformed[0]);
}

function configure(work, typings) {
  const name = basename(typings, '.d.ts');
  const compilerOptions = { target: 'es2022', module: 'preserve', skipLibCheck: true, types: [] };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(work, 'package.json'),
    packageJson: { name: 'authogonal', version: '0.0.0' },
    configObject: {
      projectFolder: work,
      mainEntryPointFilePath: typings,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [typings] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: work,
        reportTempFolder: join(work, 'temp'),
        // A type that is not exported still shapes those that are.
        includeForgottenExports: true,
      },
    },
  });
}

function extract(config, compilerState) {
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  const { succeeded } = Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback,
  });
  if (!succeeded) throw new Error(`Cannot describe ${config.mainEntryPointFilePath}.`);
  // API Extractor leaves out the credential types that an entry point merges into the core's.
  const merged =
    fs.readFileSync(config.mainEntryPointFilePath, 'utf8').match(/^declare module [^]*?^}/gm) ?? [];
  const report = fs.readFileSync(config.reportFilePath, 'utf8');
  return [
    basename(config.reportFilePath),
    [report, ...merged.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`)].join('\n'),
  ];
}

if (process.argv[1] === import.meta.filename) {
  const reports = apiReports();
  fs.rmSync(REPORTS, { recursive: true, force: true });
  fs.mkdirSync(REPORTS);
  for (const [file, text] of Object.entries(reports)) fs.writeFileSync(join(REPORTS, file), text);
}
