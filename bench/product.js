// The TypeScript that the benchmark calls in its own process. run.js bundles this into dist/product.cjs.
export { ROOT } from '../src/model/note.js';
export { Progress } from '../src/model/progress.js';
export { addDays, today } from '../src/model/task-days.js';
export { insertTasks, newTask } from '../src/model/task-edits.js';
export { linkNotes, moveNotes } from '../src/store/arrange.js';
export { copyNotes } from '../src/store/copy.js';
export { Document } from '../src/store/document.js';
export { childrenOf } from '../src/store/graph.js';
export { importNotes } from '../src/store/import.js';
export { addNote, createNote } from '../src/store/notes.js';
export { shiftNotes } from '../src/store/order.js';
export { removeNotes } from '../src/store/removal.js';
export { takeStep } from '../src/store/undo.js';
export { chordBytes } from '../test/support/xterm-input.js';
export { parseQuery } from '../src/model/query.js';
export { Search } from '../src/store/search/hits.js';
export { editNote } from '../src/store/notes.js';
export { syncDocument } from '../src/sync/sync.js';
