import { removeOldTemporaryFiles } from '../system/temporary.js';
import type { App } from './app.js';
import { syncIfDue } from './documents/auto-sync.js';
import { hasAnyOpenSecrets, lockAll } from './documents/locking.js';
import { showNotices } from './documents/notices.js';
import { savePanels } from './session.js';

const OUTSIDE_CHANGES_MS = 1500;
const REMEMBER_AFTER_MS = 2000;
const BACK_UP_AFTER_MS = 2000;
/** So long after a key, the user is taken to have stopped typing. */
const PAUSE_MS = 1000;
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
export class Housekeeping {
  private readonly remember = setTimeout(() => ifPossible(() => savePanels(this.app.panels)), REMEMBER_AFTER_MS);
  private readonly backUp = setTimeout(() => void this.keepBackups(), BACK_UP_AFTER_MS);
  private hasEnded = false;
  private lastActive = Date.now();

  constructor(private readonly app: App) {
    setInterval(() => {
      ifPossible(() => app.documents.followFiles());
      for (const document of app.documents.all) ifPossible(() => document.changes.poll());
      this.lockIfIdle();
      if (Date.now() - this.lastActive >= PAUSE_MS) this.inPause();
      // A document that cannot be read says so when it is next used.
      syncIfDue(app).catch(() => undefined);
    }, OUTSIDE_CHANGES_MS);
    setTimeout(() => ifPossible(removeOldTemporaryFiles), TIDY_AFTER_MS);
    // Also after a crash, which is no reason to lose the last second's typing.
    process.on('exit', () => this.end());
  }

  recordActivity(): void {
    this.remember.refresh();
    this.lastActive = Date.now();
  }

  recordChange(): void {
    this.backUp.refresh();
  }

  private async keepBackups(): Promise<void> {
    const { backUpInBackground, isBackingUp } = await import('./documents/backups.js');
    // One that is under way has not seen this change.
    if (isBackingUp() || Date.now() - this.lastActive < BACK_UP_AFTER_MS) this.backUp.refresh();
    else await backUpInBackground(this.app, () => this.lastActive);
  }

  /** What would be in the way of typing: a checkpoint takes a moment, and a window would take the keys. */
  private inPause(): void {
    const { app } = this;
    for (const document of app.documents.all) ifPossible(() => document.checkpoint());
    if (app.documents.all.every(({ notices }) => notices.isEmpty)) return;
    // The drafts may have been in a file that has been replaced or deleted.
    for (const { editor } of app.panels.both) ifPossible(() => editor?.editing.keepDraft());
    app.whenIdle(() => showNotices(app));
  }

  /** By the wall clock, so that time asleep counts. */
  private lockIfIdle(): void {
    const { app } = this;
    // Keys that go to another program cannot be seen.
    if (app.isSuspended) this.lastActive = Date.now();
    const minutes = app.settings.lockAfterMinutes;
    if (minutes === 0 || Date.now() - this.lastActive < minutes * 60_000 || !hasAnyOpenSecrets(app)) return;
    // A window, such as the history, could be showing the text.
    app.dismissWindows();
    app.whenIdle(() => lockAll(app));
  }

  /** Keeps unsaved text as drafts, and closes the documents. */
  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    const { panels, documents } = this.app;
    for (const document of documents.all) ifPossible(() => document.abandonWork());
    ifPossible(() => documents.followFiles());
    for (const { editor } of panels.both) ifPossible(() => editor?.editing.keepDraft());
    ifPossible(() => savePanels(panels));
    for (const document of documents.all) ifPossible(() => document.close());
    ifPossible(removeOldTemporaryFiles);
  }
}
