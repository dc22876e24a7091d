import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

export default ts.config(
  { ignores: ['dist/', 'bench/dist/'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ExportNamedDeclaration > VariableDeclaration[kind="let"]',
          message: 'The build passes exports by value, so importers would not see a later assignment.',
        },
      ],
    },
  },
  {
    // A document is a handle here. Only api/ and the layers below it look inside.
    files: ['src/{cli,panes,forms,widgets}/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['sql', 'transact', 'transactInSteps', 'rewrite', 'writeIfFree', 'keyring', 'draftFiles'].map(
          (property) => ({
            property,
            message: 'A front end reaches a document through src/api.',
          }),
        ),
      ],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
);
