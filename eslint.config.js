import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** The folders of `src`, lowest first. Each imports only from those before it. */
const layers = [
  'base',
  'kernels',
  'linalg',
  'geometry',
  'model',
  'mesh',
  'io',
  'fem',
  'offline',
  'macro',
  'pore',
  'results',
  'input',
  'scan',
  'study',
  'export',
  'report',
  'viewer',
  'api',
  'cli',
];

function importRule(layer, position) {
  // A reference must not share the model that it judges.
  const forbidden = [...layers.slice(position + 1), ...(layer === 'pore' ? ['macro'] : [])];
  const pattern = {
    regex: `^(\\.\\./)+(${[...forbidden, 'index\\.js'].join('|')})(/|$)`,
    message: `src/${layer} imports only from the folders before it (see docs/architecture.md).`,
    // A result records its input, and so names the input's types.
    allowTypeImports: layer === 'results',
  };
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] } };
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**'],
    ignores: ['src/cli/**'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map((property) => ({
          object: 'process',
          property,
          message: 'Only src/cli prints or exits.',
        })),
      ],
    },
  },
  layers.map(importRule),
);
