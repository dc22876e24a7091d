import { DISPUTABLE_FIELDS, isFieldName } from '../note/fields.js';
import { sameValue, type Dispute, type NoteState, type Task } from '../note/note.js';
import { withUnknown } from '../note/unknown.js';

// A conflict carries the values that collided, because encrypting a note erases the revisions that they came from.

const SETTLED = { conflict: null, disputes: undefined } as const satisfies Partial<NoteState>;

type Subject = Omit<Dispute, 'values'>;

export function valuesShownIn(state: NoteState): (subject: Subject) => unknown {
  const tasks = new Map<string | undefined, Task>(state.tasks.map((task) => [task.id, task]));
  const unknown = new Map(Object.entries(state.unknown ?? {}));
  return ({ field, task }) => {
    if (!isFieldName(field)) return unknown.get(field) ?? null;
    return field === 'tasks' ? tasks.get(task) : state[field];
  };
}

function withValue(state: NoteState, { field, task }: Dispute, value: unknown): NoteState {
  if (!isFieldName(field)) return withUnknown(state, { [field]: value });
  if (field !== 'tasks') return { ...state, [field]: value };
  return { ...state, tasks: state.tasks.map((each) => (each.id === task ? (value as Task) : each)) };
}

/** Changing a field answers the dispute about it. */
export function openDisputes(state: NoteState): Dispute[] {
  const shown = valuesShownIn(state);
  return (state.disputes ?? []).filter((dispute) => sameValue(shown(dispute), dispute.values[0]));
}

function withDisputes(state: NoteState, disputes: readonly Dispute[]): NoteState {
  const undecided = disputes.filter(({ values }) => values.length > 1);
  return { ...state, disputes: undecided.length > 0 ? undecided : undefined };
}

/** The state after an edit that has answered some disputes. The conflict ends with the last, unless the text `isOpen`. */
export function settleDisputes(state: NoteState, isAnswered: (field: string) => boolean, isOpen: () => boolean) {
  const next = withDisputes(
    state,
    openDisputes(state).filter(({ field }) => !isAnswered(field)),
  );
  return next.disputes || isOpen() ? next : { ...next, ...SETTLED };
}

/** Records where `merged` differs from `swapped`, the merge with its sides exchanged, and the values that lost `earlier`. */
export function recordDisputes(merged: NoteState, swapped: NoteState, earlier: readonly Dispute[]): NoteState {
  // A later version's dispute about a field of its own stays open.
  const unknown = new Set(earlier.map(({ field }) => field).filter((field) => !isFieldName(field)));
  const subjects: Subject[] = [
    ...[...DISPUTABLE_FIELDS, ...[...unknown].sort()].map((field) => ({ field })),
    ...merged.tasks.map(({ id }) => ({ field: 'tasks', task: id })),
  ];
  const sides = [merged, swapped].map(valuesShownIn);
  const disputes = subjects.map((subject) => {
    const rivals = sides.map((shown) => shown(subject));
    const carried = earlier
      .filter(({ field, task }) => field === subject.field && task === subject.task)
      .flatMap(({ values }) => values.slice(1));
    const distinct = new Map([...rivals, ...carried].map((value) => [JSON.stringify(value), value]));
    return { ...subject, values: [...distinct.values()] };
  });
  return withDisputes(merged, disputes);
}

/** The state with the first or the second value of each dispute. One with further values stays open, against those. */
export function chooseValues(state: NoteState, index: 0 | 1, isTextOpen = false): NoteState {
  const open = openDisputes(state);
  const chosen = withDisputes(
    open.reduce((sum, dispute) => withValue(sum, dispute, dispute.values[index]), state),
    open.map((dispute) => ({ ...dispute, values: [dispute.values[index], ...dispute.values.slice(2)] })),
  );
  return chosen.disputes || isTextOpen ? chosen : { ...chosen, ...SETTLED };
}
