// `npm run docs:reference` writes docs/reference from the doc comments. The result is committed, so
// that it can be read in the repository and in the package; checks/dist fails if it is out of date.
const LIBRARY = 'projects/authogonal';

/** The core comes first, because a name is described under the first entry point that has it. */
const FOLDERS = [
  'core',
  'signals',
  '.',
  'rest',
  'oidc',
  'crud',
  'ssr',
  'signals/testing',
  'testing',
];

export default {
  name: 'Reference',
  entryPoints: FOLDERS.map((folder) => `${LIBRARY}/${folder}/src/public-api.ts`),
  tsconfig: `${LIBRARY}/tsconfig.lib.json`,
  out: 'docs/reference',
  plugin: ['typedoc-plugin-markdown', './tools/reference-plugin.mjs'],
  theme: 'brief',
  readme: 'none',
  // Line numbers would put the pages out of date with every edit.
  disableSources: true,
  // `npm run typecheck` does that.
  skipErrorChecking: true,
  excludeExternals: true,
  excludePrivate: true,
  excludeProtected: true,
  validation: { notExported: false },
  groupOrder: ['Functions', 'Variables', 'Classes', 'Interfaces', '*'],
  router: 'headings',
  flattenOutputFiles: true,
  hidePageHeader: true,
  useCodeBlocks: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  propertyMembersFormat: 'table',
  tableColumnSettings: {
    hideSources: true,
    hideInherited: true,
    hideModifiers: true,
    hideOverrides: true,
  },
};
