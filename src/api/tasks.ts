import type { NoteId, Task } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import * as store from '../store/edits/tasks.js';

export {
  countDiary,
  dueDays,
  findInDiary,
  firstDueFrom,
  readDiary,
  readPlan,
  readTasksOf,
  resourcesInUse,
  type DateRange,
  type OpenTask,
  type TaskFilter,
} from '../store/edits/tasks.js';

/** One step of undo. `edit` gets the tasks as they are when its turn has come. Returns them as it left them. */
export function editTasks(
  document: Document,
  note: NoteId,
  edit: (tasks: readonly Task[]) => readonly Task[],
  progress: Progress,
): Promise<readonly Task[]> {
  return document.write(() => store.editTasks(document, note, edit), progress);
}
