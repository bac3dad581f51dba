import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.js';

/** The layers of core/. Each may import only those before it. */
const LAYERS = [
  'base',
  'regular',
  'grammar',
  'parsers',
  'lexer',
  'notations',
  'formulas',
  'engine',
  'repair',
  'language',
  'tools',
  'views',
  'protocol',
  'service',
];

const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})(/|\\.ts$)`, message });
const NO_HOST = { regex: '^(node:|(electron|svelte|ws|commander)($|/))', message: 'The engine knows no host.' };
const TOOLS = ['bench', 'scripts', 'training', 'test', 'e2e'];
const HOSTS = ['cli', 'electron', 'renderer'];
const noOtherHost = (host) =>
  folders([...HOSTS.filter((other) => other !== host), ...TOOLS], 'Hosts do not import one another.');

/** Types count too, so that the entry lists all that a page depends on. */
const onlyThrough = (entry) => ({
  regex: `^(node:|electron$|(\\.\\./)+(node/|grammars/|core/(?!protocol/${entry}\\.ts$)))`,
  message: `The window asks the engine, through core/protocol/${entry}.ts.`,
});

const TUPLE = 'ArrayExpression:not(:has(> SpreadElement))';
const LINE_SAVERS = [
  { selector: `VariableDeclarator[id.type=ArrayPattern] > ${TUPLE}.init`, message: 'Declare one variable at a time.' },
  {
    selector: `AssignmentExpression[left.type=ArrayPattern] > ${TUPLE}.right`,
    message: 'Assign one variable at a time.',
  },
  {
    selector: 'MemberExpression[property.name=size][object.callee.property.name=add]',
    message: 'Ask with has(), and then add.',
  },
];

const COMPILED_ONLY = ['syntax', 'notation'].map((property) => ({
  object: 'grammar',
  property,
  message: 'Past compilation, a grammar is its CFG, its lexer, its error model and its checker.',
}));

const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  globalIgnores(['dist', 'out', 'release', 'test-results', 'playwright-report', 'training/{work,.venv}']),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  { ignores: ['core/**', 'renderer/**', 'web/!(*.config.ts)'], languageOptions: { globals: globals.node } },
  { files: ['renderer/**/*.{ts,svelte}', 'web/*.ts', 'e2e/**/*.ts'], languageOptions: { globals: globals.browser } },
  { files: ['web/service-worker.js'], languageOptions: { globals: globals.serviceworker } },
  {
    plugins: { house: { rules: { 'no-circles': noCircles } } },
    rules: {
      eqeqeq: 'error',
      'house/no-circles': 'error',
      'no-restricted-syntax': ['error', ...LINE_SAVERS],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/no-invalid-void-type': 'off',
    },
  },

  forbid(['grammars/**/*.ts'], NO_HOST, folders(['node', ...HOSTS, ...TOOLS], NO_HOST.message)),
  LAYERS.map((layer, index) =>
    forbid(
      [`core/${layer}/**/*.ts`],
      NO_HOST,
      folders([...LAYERS.slice(index + 1), 'node', ...HOSTS, ...TOOLS], 'A layer imports only those before it.'),
      folders(['grammars', 'assets'], 'The engine names no language.'),
    ),
  ),
  {
    files: ['core/{parsers,lexer,engine,repair}/**/*.ts'],
    rules: { 'no-restricted-properties': ['error', ...COMPILED_ONLY] },
  },
  ['node', 'cli', 'electron'].map((host) => forbid([`${host}/**/*.ts`], noOtherHost(host))),
  forbid(['renderer/**/*.{ts,svelte}'], noOtherHost('renderer'), onlyThrough('index')),
  forbid(['web/!(*.config).ts'], { regex: '^(node:|\\.\\./(node|cli|electron)/)', message: 'This runs in a browser.' }),
  forbid(['renderer/gpu.ts'], noOtherHost('renderer'), onlyThrough('gpu')),
);
