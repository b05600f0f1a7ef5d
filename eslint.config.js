import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SOURCE_FOLDERS = ['spec', 'generator', 'runtimes', 'bindings', 'cli'];

/** Lets `folders` reach only the `allowed` source folders by path. */
function layer(folders, allowed, ...patterns) {
  const banned = [...SOURCE_FOLDERS, 'dist'].filter((folder) => !allowed.includes(folder));
  const byPath = {
    regex: `^(\\.\\./)+(${banned.join('|')})/`,
    message: 'This folder may not import that one: see docs/architecture.md.',
  };
  return {
    files: folders.map((folder) => `${folder}/**`),
    rules: { 'no-restricted-imports': ['error', { patterns: [byPath, ...patterns] }] },
  };
}

const noSelfImport = { regex: '^gims(/|$)', message: 'Source imports its own files by path.' };
const noInputOutput = {
  regex: '^node:(fs|child_process|process)',
  message: 'This folder is pure: files and processes belong to cli/.',
};

export default defineConfig(
  globalIgnores([
    'dist',
    '.scratch',
    '**/build',
    '**/target',
    '**/assembly',
    'examples/**/bindings',
    'test/stored/v1*',
    'runtimes/wasi/preview2/glue.d.ts',
  ]),
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
  },
  {
    files: SOURCE_FOLDERS.map((folder) => `${folder}/**/*.ts`),
    ignores: ['**/*.test.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // A `default` does not cover a union, so a new kind of type is flagged wherever it needs a decision.
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: false },
      ],
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  layer(['spec'], ['spec'], noSelfImport, noInputOutput),
  layer(['generator'], ['generator', 'spec'], noSelfImport),
  layer(['runtimes'], ['runtimes'], noSelfImport),
  layer(['bindings'], ['bindings', 'runtimes']),
  layer(['cli'], SOURCE_FOLDERS, noSelfImport),
  layer(['examples', 'test', 'bench', 'docs'], ['bindings']),
);
