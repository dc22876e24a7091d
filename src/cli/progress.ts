import { describeWriter } from '../i18n/describe-writer.js';
import { t } from '../i18n/translate.js';
import { Progress } from '../model/progress.js';
import { warn } from './output.js';

const REDRAW_MS = 100;
/** Short writers take turns all the time. A log is told of one only after so long. */
const SILENT_WAIT_MS = 5000;

const isDrawable = () => process.stderr.isTTY && process.env.TERM !== 'dumb';

function describe(label: string, { done, total, waitingFor }: Progress): string {
  if (waitingFor) return t('{waiting}. Ctrl-C cancels.', { waiting: describeWriter(waitingFor) });
  // Some work, such as a backup, has no steps to count.
  if (total === null && done === 0) return t('{label}...', { label });
  return total === null
    ? t('{label}: {done}', { label, done })
    : t('{label}: {done} of {total}', { label, done, total });
}

/** Gives the terminal to a question in the midst of long work, with the line of progress out of its way. */
export function lendTerminal<Value>(ask: () => Promise<Value>): Promise<Value> {
  if (isDrawable()) process.stderr.write('\r\x1b[K');
  return ask();
}

/** Runs long work. Ctrl-C cancels it, and a terminal shows how far it is on a line that goes away afterwards. */
export async function withProgress<Value>(label: string, work: (progress: Progress) => Promise<Value>): Promise<Value> {
  const { stderr } = process;
  const isShown = isDrawable();
  let drawnAt = -Infinity;
  const draw = (line: string) => {
    stderr.cursorTo(0);
    stderr.write(line.slice(0, (stderr.columns || Infinity) - 1));
    stderr.clearLine(1);
    drawnAt = performance.now();
  };
  const began = Date.now();
  let hasToldOfWait = false;
  const progress = new Progress((now) => {
    const { waitingFor } = now;
    if (
      waitingFor &&
      !isShown &&
      !hasToldOfWait &&
      (waitingFor.activity !== 'change' || Date.now() - began > SILENT_WAIT_MS)
    ) {
      hasToldOfWait = true;
      warn(t('{label}...', { label: describeWriter(waitingFor) }));
    }
    if (isShown && performance.now() - drawnAt >= REDRAW_MS) draw(describe(label, now));
  });
  const cancel = () => progress.cancel();
  // Only once: a second Ctrl-C ends the process, and SQLite then drops the open transaction.
  process.once('SIGINT', cancel);
  try {
    return await work(progress);
  } finally {
    process.off('SIGINT', cancel);
    if (drawnAt > 0) draw('');
  }
}
