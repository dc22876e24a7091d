// The TypeScript that the benchmark calls in its own process. run.js bundles this into dist/product.js.
export { ROOT } from '../src/model/note.js';
export { Progress } from '../src/model/progress.js';
export { Document } from '../src/store/document.js';
export { importNotes } from '../src/store/import.js';
export { chordBytes } from '../test/support/xterm-input.js';
