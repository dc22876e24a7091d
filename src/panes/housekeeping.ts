import { removeOldTemporaryFiles } from '../system/temporary.js';
import type { Desk } from './app.js';
import { hasOpenSecrets, lockAll } from './documents/locking.js';
import { savePanels } from './session.js';

const OUTSIDE_CHANGES_MS = 1500;
const REMEMBER_AFTER_MS = 2000;
const TIDY_AFTER_MS = 1000;

/** Nothing here may stand in the way of what comes after it. */
function ifPossible(work: () => void): void {
  try {
    work();
  } catch {
    // A full disk or a lost file: the command that next needs it will say so.
  }
}

/** What goes on without a key: noticing other processes' changes, remembering the panels, and ending well. */
export class Upkeep {
  private readonly remember = setTimeout(() => ifPossible(() => savePanels(this.desk.panels)), REMEMBER_AFTER_MS);
  private hasEnded = false;
  private lastActive = Date.now();

  constructor(private readonly desk: Desk) {
    setInterval(() => {
      for (const document of desk.documents.all) ifPossible(() => document.noticeOutsideChanges());
      this.lockIfIdle();
    }, OUTSIDE_CHANGES_MS);
    setTimeout(() => ifPossible(removeOldTemporaryFiles), TIDY_AFTER_MS);
    // Also after a crash, which is no reason to lose the last second's typing.
    process.on('exit', () => this.end());
  }

  noteActivity(): void {
    this.remember.refresh();
    this.lastActive = Date.now();
  }

  /** By the wall clock, so that time asleep counts. */
  private lockIfIdle(): void {
    const { desk } = this;
    const minutes = desk.settings.lockAfterMinutes;
    if (minutes === 0 || Date.now() - this.lastActive < minutes * 60_000 || !hasOpenSecrets(desk)) return;
    // A window, such as the history, could be showing the text.
    desk.dismissWindows();
    desk.whenIdle(() => lockAll(desk));
  }

  /** Keeps unsaved text as drafts, and closes the documents. */
  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    const { panels, documents } = this.desk;
    for (const document of documents.all) ifPossible(() => document.abandonWork());
    for (const { editor } of panels.both) ifPossible(() => editor?.editing.keepDraft(true));
    ifPossible(() => savePanels(panels));
    for (const document of documents.all) ifPossible(() => document.close());
    ifPossible(removeOldTemporaryFiles);
  }
}
