import { keepBackup, needsBackup, type Urgency } from '../../api/recovery/backup.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { Progress } from '../../model/progress.js';
import { showText } from '../../widgets/pager.js';
import type { App } from '../app.js';

/** After a key, the backup stands still for so long. */
const QUIET_MS = 300;

/** Work that gives way to the user. */
class YieldingProgress extends Progress {
  /** Set once the user is waiting for it. */
  isAwaited = false;

  constructor(private readonly lastInput: () => number) {
    super();
  }

  override async advance(steps?: number): Promise<void> {
    while (!this.isAwaited && Date.now() - this.lastInput() < QUIET_MS)
      await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
    return super.advance(steps);
  }
}

let running: { readonly progress: YieldingProgress; readonly ended: Promise<void> } | undefined;
/** A full disk would otherwise be told of at every pause. */
let lastWarning = '';

export const isBackingUp = (): boolean => running !== undefined;

/** Brings the backups of the open documents up to date, behind the user's back. */
export function backUpInBackground(app: App, lastInput: () => number): Promise<void> {
  const progress = new YieldingProgress(lastInput);
  const run = async () => {
    for (const document of app.documents.all) {
      // The command that erased waits for its own update, and tells the user of it.
      if (document.hasErased) continue;
      const warning = (await keepBackup(document, 'behind', progress)).join(' ');
      if (warning === '' || warning === lastWarning || !app.documents.all.includes(document)) continue;
      app.say((lastWarning = warning), 'warning');
      app.redraw();
    }
  };
  running = { progress, ended: run().finally(() => (running = undefined)) };
  return running.ended;
}

/** Does so while the user waits, as after an erasure or before a document closes. */
export async function backUpAtOnce(app: App, documents: readonly Document[], urgency: Urgency): Promise<void> {
  if (!running && !documents.some((document) => needsBackup(document, urgency))) return;
  const warnings = await app.withProgress(t('Backing up'), async (progress) => {
    const lines: string[] = [];
    // What it has written is not done again.
    const earlier = running;
    if (earlier) earlier.progress.isAwaited = true;
    earlier?.progress.cancel();
    await earlier?.ended;
    for (const document of documents) lines.push(...(await keepBackup(document, urgency, progress)));
    return lines;
  });
  if (warnings.length > 0) await showText(app, t('Automatic backup'), warnings);
}
