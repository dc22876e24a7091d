#!/usr/bin/env node
// This folder is CommonJS, because Node's loader of ES modules is slow to start and takes no compiled code.
const { Bundle } = require('./bundle.js'); // eslint-disable-line @typescript-eslint/no-require-imports

new Bundle(`${__dirname}/../dist`).load('main.cjs');
