import { generateKeyBetween } from 'fractional-indexing';
import { t } from '../../i18n/translate.js';
import { oneLine, type Task } from '../../model/note/note.js';
import { readDate } from '../../model/time/dates.js';
import { derivedId } from '../../store/db/ids.js';

const NOTES_FIELD = 11;
const STATES = new Map<string, Task['state']>([
  ['to do', 'todo'],
  ['started', 'started'],
  ['done', 'done'],
]);

/** Every field ends in a tab, and a row in a line feed after that. The last field can hold line feeds itself. */
function rowsOf(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const field of text.split('\t')) {
    const row = rows.at(-1) ?? [];
    if (/^ *\n/.test(field) && row.length !== NOTES_FIELD) rows.push([field]);
    else row.push(field);
  }
  return rows.filter((row) => row.slice(3).some((field) => field.trim() !== ''));
}

/** `1200.5`, `1,200.5`, and what other locales make of that: `1 200,5` and `1.200,5`. */
function readNumber(written: string): number | undefined {
  const text = written.replace(/[\s'%]/g, '');
  const hasDecimalComma = /^[^,]*,\d*$/.test(text) && !/^-?[1-9]\d{0,2},\d{3}$/.test(text);
  const isGroupedByDots = /^-?\d{1,3}(?:\.\d{3}){2,}$/.test(text);
  const plain =
    hasDecimalComma || isGroupedByDots ? text.replaceAll('.', '').replace(',', '.') : text.replaceAll(',', '');
  return /^-?\d{1,15}(?:\.\d*)?$/.test(plain) ? Number(plain) : undefined;
}

function progressOf(written: string, percent: number): Pick<Task, 'state' | 'completion'> {
  const completion = Math.min(100, Math.max(0, Math.floor(percent)));
  const implied = completion === 100 ? 'done' : completion > 0 ? 'started' : 'todo';
  const state = STATES.get(written.trim().toLowerCase()) ?? implied;
  return { state, completion: state === 'started' ? completion : state === 'done' ? 100 : 0 };
}

/** `dateFormat` is `MDY`, `DMY` or `YMD`. A value that cannot be read is left out, and named in a warning. */
export function readTasks(text: string, dateFormat: string): { tasks: Task[]; warnings: string[] } {
  const order = (['dmy', 'ymd'] as const).find((each) => each === dateFormat.trim().toLowerCase()) ?? 'mdy';
  const warnings: string[] = [];
  const above: { depth: number; id: string }[] = [];
  const namesakes = new Map<string, number>();
  let position: string | null = null;

  const tasks = rowsOf(text).map((row): Task => {
    const [
      code = '',
      ,
      state = '',
      written = '',
      start,
      end,
      ,
      resources = '',
      priority,
      completion,
      cost,
      notes = '',
    ] = row;
    const name = oneLine(written);
    const read = <Value>(value: string | undefined, reader: (text: string) => Value | undefined): Value | null => {
      if (!value?.trim()) return null;
      const result = reader(value) ?? null;
      if (result === null)
        warnings.push(t('The task "{name}" has a value that cannot be read: {value}', { name, value }));
      return result;
    };
    const dayIn = (value: string) => readDate(value, order)?.date;

    // By its name, so that it is the same task at the next import, whatever was put before it.
    namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
    const id = derivedId(name, String(namesakes.get(name)));
    const depth = Number(/\d+/.exec(code)?.[0] ?? 1);
    while ((above.at(-1)?.depth ?? -1) >= depth) above.pop();
    const parent = above.at(-1)?.id ?? null;
    above.push({ depth, id });
    position = generateKeyBetween(position, null);
    return {
      id,
      parent,
      position,
      name,
      ...progressOf(state, read(completion, readNumber) ?? 0),
      start: read(start, dayIn),
      end: read(end, dayIn),
      resources: resources.split(',').map(oneLine).filter(Boolean),
      priority: Math.max(0, Math.floor(read(priority, readNumber) ?? 0)),
      cost: read(cost, readNumber),
      notes,
    };
  });
  return { tasks, warnings };
}
