import { sameValue, type Dispute, type NoteState, type Task } from './note.js';

// A conflict carries the values that collided, because encrypting a note erases the revisions that they came from.

export const DISPUTABLE_FIELDS = ['title', 'date', 'color', 'background', 'number', 'function', 'event'] as const;

export const SETTLED = { conflict: null, disputes: undefined } as const satisfies Partial<NoteState>;

function shownValue(state: NoteState, { field, task }: Omit<Dispute, 'values'>): unknown {
  return field === 'tasks' ? state.tasks.find(({ id }) => id === task) : state[field];
}

function withValue(state: NoteState, { field, task }: Dispute, value: unknown): NoteState {
  if (field !== 'tasks') return { ...state, [field]: value };
  return { ...state, tasks: state.tasks.map((each) => (each.id === task ? (value as Task) : each)) };
}

/** Changing a field answers the dispute about it. */
export function openDisputes(state: NoteState): Dispute[] {
  return (state.disputes ?? []).filter((dispute) => sameValue(shownValue(state, dispute), dispute.values[0]));
}

function withDisputes(state: NoteState, disputes: readonly Dispute[]): NoteState {
  const undecided = disputes.filter(({ values }) => values.length > 1);
  return { ...state, disputes: undecided.length > 0 ? undecided : undefined };
}

/** Records where `merged` differs from `swapped`, the merge with its sides exchanged, and the values that lost `earlier`. */
export function noteDisputes(merged: NoteState, swapped: NoteState, earlier: readonly Dispute[]): NoteState {
  const subjects: Omit<Dispute, 'values'>[] = [
    ...DISPUTABLE_FIELDS.map((field) => ({ field })),
    ...merged.tasks.map(({ id }) => ({ field: 'tasks' as const, task: id })),
  ];
  const disputes = subjects.map((subject) => {
    const rivals = [shownValue(merged, subject), shownValue(swapped, subject)];
    const carried = earlier
      .filter(({ field, task }) => field === subject.field && task === subject.task)
      .flatMap(({ values }) => values.slice(1));
    const distinct = new Map([...rivals, ...carried].map((value) => [JSON.stringify(value), value]));
    return { ...subject, values: [...distinct.values()] };
  });
  return withDisputes(merged, disputes);
}

/** The state with the first or the second value of each dispute. One with further values stays open, against those. */
export function chooseValues(state: NoteState, index: 0 | 1): NoteState {
  const open = openDisputes(state);
  const chosen = withDisputes(
    open.reduce((sum, dispute) => withValue(sum, dispute, dispute.values[index]), state),
    open.map((dispute) => ({ ...dispute, values: [dispute.values[index], ...dispute.values.slice(2)] })),
  );
  return chosen.disputes ? chosen : { ...chosen, ...SETTLED };
}
