// `./dev lint` installs the packages of tests/window/browser/package.json, and runs this.
import { createRequire } from 'node:module';

const require = createRequire(new URL('build/variants/node/package.json', import.meta.url));
const globals = require('globals');

const site = 'frontend/window/browser/site';
const workers = [`${site}/{*-worker,runtime,glyphs}.js`];

export default [
  require('@eslint/js').configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      // Text from files and links must stay text.
      'no-restricted-properties': ['error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property }))],
    },
  },
  { files: [`${site}/*.js`], ignores: workers, languageOptions: { globals: globals.browser } },
  { files: workers, languageOptions: { globals: globals.worker } },
  { files: ['tests/window/browser/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['.eslint.config.mjs'], languageOptions: { globals: globals.node } },
];
