export { countTrash, emptyTrash, formerParents, readTrash, restoreNotes, type TrashRow } from '../store/tree/trash.js';
