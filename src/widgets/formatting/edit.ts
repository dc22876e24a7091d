import { isolateHistory } from '@codemirror/commands';
import {
  ChangeSet,
  type ChangeSpec,
  EditorSelection,
  type EditorState,
  type SelectionRange,
  type StateCommand,
  type Text,
} from '@codemirror/state';

/** Changes made one after another, each to the text as the last one left it. */
export class Edit {
  doc: Text;
  selection: SelectionRange;
  changes: ChangeSet;

  constructor(state: EditorState) {
    this.doc = state.doc;
    this.selection = state.selection.main;
    this.changes = ChangeSet.empty(state.doc.length);
  }

  /** The selection stays on its text, and the cursor goes behind what is inserted at it. */
  change(spec: ChangeSpec): void {
    const changes = ChangeSet.of(spec, this.doc.length, '\n');
    this.doc = changes.apply(this.doc);
    this.selection = this.selection.map(changes, 1);
    this.changes = this.changes.compose(changes);
  }

  select(anchor: number, head = anchor): void {
    this.selection = EditorSelection.range(anchor, head);
  }
}

/** A command that is one undo step, or else a part of typing. It gives false when `work` changes nothing. */
export function editCommand(work: (edit: Edit) => void, isTyping = false): StateCommand {
  return ({ state, dispatch }) => {
    const edit = new Edit(state);
    work(edit);
    if (edit.changes.empty) return false;
    const step = isTyping ? { userEvent: 'input.type' } : { annotations: isolateHistory.of('full') };
    dispatch(state.update({ changes: edit.changes, selection: edit.selection, ...step }));
    return true;
  };
}
