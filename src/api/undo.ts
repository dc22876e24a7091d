export type { Step, UndoDirection, UndoScope } from '../store/document/undo-log.js';
export { describeStep, nextStep, undoOrRedo } from '../store/tree/undo.js';
