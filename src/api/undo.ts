import type { Step } from '../store/document/undo-log.js';
import type { View } from '../store/document/view.js';
import { describeStep } from '../store/tree/undo.js';

export type { Step, UndoDirection, UndoScope } from '../store/document/undo-log.js';
export { describeStep, nextStep, undoOrRedo } from '../store/tree/undo.js';

export function stepJson(view: View, step: Step) {
  return { action: step.kind, note: step.subject, description: describeStep(view, step) };
}
