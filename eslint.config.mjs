import js from '@eslint/js';
import ngrx from '@ngrx/eslint-plugin/v9';
import angular from 'angular-eslint';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import importX from 'eslint-plugin-import-x';
import globals from 'globals';
import ts from 'typescript-eslint';

const LIBRARY = 'projects/authogonal';
const EXAMPLE_APPS = 'examples/switching/{before,after,shared}';
const TESTS = [
  '**/*.spec.ts',
  '**/*.test.ts',
  '**/*.fixture.ts',
  '**/e2e/**',
  'checks/**',
  'bench/**',
];

/** What each entry point may import besides its own files. Imports point one way, toward the core. */
const MAY_IMPORT = {
  'core/src': [],
  'signals/src': ['authogonal/core', '@angular/.+', 'rxjs'],
  'signals/testing/src': ['authogonal/(core|signals)', '@angular/.+', 'rxjs'],
  src: ['authogonal/(core|signals)', '@angular/.+', '@ngrx/(store|effects)', 'rxjs'],
  'rest/src': ['authogonal/core'],
  'oidc/src': ['authogonal/core', 'oauth4webapi'],
  'crud/src': [
    'authogonal',
    'authogonal/core',
    '@angular/.+',
    '@ngrx/(store|effects|entity)',
    'rxjs',
  ],
  'ssr/src': ['authogonal/(core|signals)', '@angular/(core|common|common/http|router)', 'rxjs'],
  'connect/src': [
    'authogonal/(core|rest)',
    'node:.+',
    '@inquirer/.+',
    '@apidevtools/.+',
    'js-yaml',
    'tough-cookie',
  ],
  'testing/src': ['authogonal', 'authogonal/signals/testing', '@angular/.+', '@ngrx/store'],
};

/** Within an entry point, a folder may import only from the folders listed before it. */
const LAYERS = {
  'core/src':
    'errors services platform state record operation logouts login screen flows gate features manager redux',
  'core/src/flows': 'renewal sign-in sign-out update startup',
  'signals/src': 'runtime state http router page view idle reauthentication debug setup',
  src: 'store setup',
  'rest/src': 'config replies calls session',
  'oidc/src': 'provider login dpop',
  'crud/src': 'config records store calls setup',
  'connect/src': 'base setup site endpoints learn report command',
  'ssr/src': 'transfer server browser setup',
};

const restrictImports = (folder, patterns) => ({
  files: [`${LIBRARY}/${folder}/**/*.ts`],
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

/** What a file in `path` must not import: a later folder, at each level of `LAYERS` above it. */
function laterLayers(path) {
  const parts = path.split('/');
  return parts.flatMap((layer, depth) => {
    const layers = LAYERS[parts.slice(0, depth).join('/')]?.split(' ');
    if (!layers) return [];
    const up = '\\.\\./'.repeat(parts.length - depth);
    return {
      regex: `^${up}(${layers.slice(layers.indexOf(layer)).join('|')})/`,
      message: `A folder imports only from those before it: ${layers.join(', ')}.`,
    };
  });
}

const FOLDERS = Object.entries(LAYERS).flatMap(([parent, layers]) =>
  layers.split(' ').map((layer) => `${parent}/${layer}`),
);

const importDirection = Object.entries(MAY_IMPORT).flatMap(([entry, allowed]) => {
  const outward = [
    {
      regex: `^(?!\\.|(${allowed.join('|')})$)`,
      message: `${entry} may import: ${allowed.join(', ') || 'nothing'}.`,
    },
    { regex: '^\\..*/src/', message: 'Import another entry point by its name.' },
  ];
  const folders = FOLDERS.filter((folder) => folder.startsWith(`${entry}/`));
  return [
    restrictImports(entry, outward),
    ...folders.map((folder) => restrictImports(folder, [...outward, ...laterLayers(folder)])),
  ];
});

const NO_EXPORT_ALL = { selector: 'ExportAllDeclaration', message: 'Export by name.' };

/** The one module of the core that writes each field of `TabState`. No other field may be written. */
const TAB_STATE_OWNERS = {
  'login/context.ts': 'stored',
  'login/admit.ts': 'switching',
  'screen/active-login.ts': 'active ended',
  'flows/sign-in/sign-in.ts': 'signIn challenged',
  'flows/update/update-session.ts': 'lastTokenUpdate',
  'flows/startup/restore.ts': 'arrival hasErasedAtStart',
  'manager/own-page.ts': 'lastError',
  'manager/background.ts': 'disposed',
};

/** The only modules of the core, beside the cookie feature, that may ask whether a session is in a cookie. */
const KNOW_OF_COOKIES = [
  'errors/judge.ts',
  'services/backend.ts',
  'record/session.ts',
  'record/renewal-tokens.ts',
  'record/end-causes.ts',
  'login/admit.ts',
  'flows/renewal/renew.ts',
  'gate/pass.ts',
  'features/relay/relay.ts',
  'features/relay/open-renewals.ts',
  'manager/create-context.ts',
  'manager/own-page.ts',
];

const cookiesStayInTheirFeature = {
  files: [`${LIBRARY}/core/src/**/*.ts`],
  ignores: [
    ...TESTS,
    ...['features/cookie/**', ...KNOW_OF_COOKIES].map((file) => `${LIBRARY}/core/src/${file}`),
    // It keeps the marks in `document.cookie`.
    `${LIBRARY}/core/src/platform/cookie-flags.ts`,
  ],
  rules: {
    'no-restricted-properties': [
      'error',
      { property: 'cookie', message: 'Use a hook of Feature.' },
    ],
    'id-denylist': ['error', 'hasNoTokens', 'sendsCookies', 'looksForCookie', 'hasLostCookie'],
  },
};

function restrictWrites(file, ownFields = '') {
  const ofTab = ':matches([left.object.name="tab"], [left.object.property.name="tab"])';
  const tabState = {
    selector: `AssignmentExpression${ofTab}[left.property.name!=/^(${ownFields.replaceAll(' ', '|')})$/]`,
    message: 'Another module owns this field of TabState.',
  };
  const epoch = {
    selector:
      'MemberExpression[property.name="replace"]:matches([object.name="store"], [object.property.name="store"])',
    message: 'Use startSession() or endSession().',
  };
  const rules = file.endsWith('/end-session.ts') ? [tabState] : [tabState, epoch];
  return {
    files: [`${LIBRARY}/core/src/${file}`],
    ignores: TESTS,
    rules: { 'no-restricted-syntax': ['error', NO_EXPORT_ALL, ...rules] },
  };
}

const oneWriter = [
  restrictWrites('**/*.ts'),
  restrictWrites('login/end-session.ts'),
  ...Object.entries(TAB_STATE_OWNERS).map((owner) => restrictWrites(...owner)),
];

/** A cycle through types alone counts too: it is as hard to read. */
const noImportCycles = {
  files: [`${LIBRARY}/**/*.ts`],
  ignores: TESTS,
  plugins: { 'import-x': importX },
  settings: {
    'import-x/extensions': ['.ts'],
    'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
    'import-x/resolver-next': [createTypeScriptImportResolver({ project: 'tsconfig.json' })],
  },
  rules: { 'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }] },
};

export default defineConfig(
  {
    ignores: [
      'dist',
      'assets',
      'coverage',
      'out-tsc',
      '.angular',
      '.cache',
      'test-results',
      '**/node_modules',
    ],
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  {
    files: ['**/*.ts'],
    extends: [js.configs.recommended, ts.configs.recommended, ts.configs.stylistic],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['projects/**/*.ts', `${EXAMPLE_APPS}/**/*.ts`],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        { allowExpressions: true, allowIIFEs: true },
      ],
      'no-restricted-syntax': ['error', NO_EXPORT_ALL],
    },
  },
  {
    files: [
      `${LIBRARY}/{src,signals,crud,ssr,testing}/**/*.ts`,
      'projects/demo/src/**/*.ts',
      `${EXAMPLE_APPS}/**/*.ts`,
    ],
    extends: [angular.configs.tsRecommended, ngrx.configs.store, ngrx.configs.effects],
    processor: angular.processInlineTemplates,
    languageOptions: { parserOptions: { projectService: true } },
  },
  { files: TESTS, rules: { '@angular-eslint/prefer-standalone': 'off' } },
  {
    files: ['projects/**/*.html', `${EXAMPLE_APPS}/**/*.html`],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  importDirection,
  ...oneWriter,
  cookiesStayInTheirFeature,
  noImportCycles,
);
