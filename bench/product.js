// The TypeScript that the benchmark calls in its own process. run.js bundles this into dist/product.cjs.
export { ROOT } from '../src/model/note/note.js';
export { Progress } from '../src/model/progress.js';
export { addDays, today } from '../src/model/tasks/days.js';
export { insertTasks, newTask } from '../src/model/tasks/edits.js';
export { linkNotes, moveNotes } from '../src/store/tree/arrange.js';
export { copyNotes } from '../src/store/tree/copy.js';
export { Document } from '../src/store/document/document.js';
export { childrenOf } from '../src/store/derived/graph.js';
export { importNotes } from '../src/store/tree/import.js';
export { addNote, createNote } from '../src/store/edits/notes.js';
export { shiftNotes } from '../src/store/tree/order.js';
export { removeNotes } from '../src/store/tree/removal.js';
export { undoOrRedo } from '../src/store/tree/undo.js';
export { chordBytes } from '../test/support/xterm-input.js';
export { parseQuery } from '../src/model/query/query.js';
export { Search } from '../src/store/search/hits.js';
export { editNote } from '../src/store/edits/notes.js';
export { syncDocument } from '../src/sync/sync.js';
