#!/usr/bin/env node
// This folder is CommonJS, because Node's loader of ES modules is slow to start and takes no compiled code.
const { Bundle } = require('./bundle.js'); // eslint-disable-line @typescript-eslint/no-require-imports

// By then the first screen is drawn, and heavy work such as an import has grown the heap that it needs.
const SETTLED_MS = 1000;

const bundle = new Bundle(`${__dirname}/../dist`);
setTimeout(() => bundle.holdYoungHeap(), SETTLED_MS).unref();
bundle.load('main.cjs');
