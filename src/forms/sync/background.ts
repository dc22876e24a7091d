import { keepBackup } from '../../api/recovery/backup.js';
import {
  readSyncState,
  sync,
  type Joining,
  type SyncOptions,
  type SyncReport,
  type SyncRequest,
} from '../../api/sync.js';
import type { Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { plural, t } from '../../i18n/translate.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { Cancelled, Progress } from '../../model/progress.js';
import { message } from '../../widgets/controls.js';
import { confirm, inform } from '../../widgets/dialog.js';
import { showText } from '../../widgets/pager.js';
import { describeFailure } from '../failure.js';
import type { Host } from '../form.js';
import { syncStatusOf, type SyncStatus } from './state.js';

const REDRAW_MS = 250;

/** Only a sync by hand ever asks anything. One by the timer says nothing unless there is news. */
export type Occasion = 'by hand' | 'opening or closing' | 'timer';

export async function showWarnings(host: Host, document: Document): Promise<void> {
  const { warnings } = syncStatusOf(document);
  const lines = [...warnings];
  warnings.clear();
  if (lines.length === 0) return;
  const heading = plural(lines.length, '{count} warning:', '{count} warnings:');
  await showText(host, t('Syncing {name}', { name: document.name }), [heading, ...lines]);
}

/** One sync, which goes on while the user works. It opens a window only if no key has been pressed since it began. */
class BackgroundSync {
  readonly progress = new Progress(() => this.redraw());
  private readonly status: SyncStatus;
  private inputs: number;
  private drawnAt = performance.now();

  constructor(
    private readonly host: Host,
    private readonly document: Document,
    private readonly options: SyncOptions,
    private readonly occasion: Occasion,
  ) {
    this.status = syncStatusOf(document);
    this.inputs = host.inputCount;
  }

  /** Returns the way to tell the user how it went. */
  async run(): Promise<() => void> {
    const { document, status, progress } = this;
    const earlier = status.failure;
    try {
      const report = await sync(document, this.request(), progress);
      for (const line of report.warnings) status.warnings.add(line);
      status.failure = status.unanswered = undefined;
      if (report.isIncomplete) {
        throw new NotexError(
          'sync-incomplete',
          'The sync of {name} is incomplete: some of its files have not arrived yet. Sync again later.',
          { name: document.name },
        );
      }
      return () => this.tellSuccess(report);
    } catch (error) {
      if (hasCode(error, 'cancelled')) return () => this.host.say(describeError(error));
      const text = (status.failure = this.describe(error));
      return () => (this.occasion === 'timer' && text === earlier ? undefined : this.tellFailure(text));
    } finally {
      if (document.hasErased)
        for (const line of await keepBackup(document, 'erased', new Progress())) status.warnings.add(line);
    }
  }

  private get isWatched(): boolean {
    return this.occasion === 'by hand' && this.host.inputCount === this.inputs;
  }

  private redraw(): void {
    if (performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    this.host.redraw();
  }

  private request(): SyncRequest {
    const { host, options } = this;
    if (this.occasion !== 'by hand') return options;
    const agree = async ({ what, warning }: Joining) => {
      const title = what === 'copy' ? t('Sync a copy') : t('Join two documents');
      if (!(await confirm(host, title, [message(warning)], t('Sync')))) throw new Cancelled();
    };
    return {
      ...options,
      join: (joining) => this.ask(() => agree(joining)),
      triesUnasked: true,
      lendTerminal: (login) => this.ask(() => host.suspend(login)),
    };
  }

  /** Runs `question` between commands, unless it would take keys that are meant for something else. */
  private async ask<Answer>(question: () => Promise<Answer>): Promise<Answer> {
    const { host } = this;
    let release: () => void = () => undefined;
    const answered = new Promise<void>((resolve) => (release = resolve));
    try {
      if (this.isWatched)
        await this.progress.waitFor(new Promise((resolve) => host.whenIdle(() => (resolve(null), answered))));
      if (!this.isWatched) {
        this.status.unanswered = this.options;
        throw new NotexError('failed', 'The sync has a question for you: {key} asks it.', {
          key: host.keyOf('sync.now'),
        });
      }
      return await question().finally(() => (this.inputs = host.inputCount));
    } finally {
      release();
    }
  }

  private describe(error: unknown): string {
    if (hasCode(error, 'login-needs-prompt'))
      return `${describeError(error)} ${t('{key} syncs by hand.', { key: this.host.keyOf('sync.now') })}`;
    // The hint for this code names a command that fills the document's own folder, and no other.
    const { folder } = this.options;
    const isElsewhere = () => folder !== undefined && folder !== readSyncState(this.document)?.folder;
    return hasCode(error, 'sync-folder-incomplete') && isElsewhere() ? describeError(error) : describeFailure(error);
  }

  private tellFailure(text: string): void {
    const { host, document } = this;
    if (!this.isWatched) return host.say(text, 'warning');
    host.run(() => showWarnings(host, document).then(() => inform(host, t('That did not work'), text)));
  }

  private tellSuccess({ sent, received, conflicts }: SyncReport): void {
    const { host, document } = this;
    if (this.isWatched) host.run(() => showWarnings(host, document));
    const { size } = this.status.warnings;
    const remarks = [
      conflicts > 0 &&
        plural(
          conflicts,
          'Synced. {count} note has a conflict: {key} shows it.',
          'Synced. {count} notes have conflicts: {key} shows them.',
          { key: host.keyOf('sync.conflict') },
        ),
      size > 0 &&
        plural(size, '{count} sync warning: {key} shows it.', '{count} sync warnings: {key} shows them.', {
          key: host.keyOf('sync.now'),
        }),
    ].filter(Boolean);
    if (remarks.length > 0) host.say(remarks.join(' '), 'warning');
    else if (host.settings.syncSummary && (this.occasion !== 'timer' || received > 0))
      host.say(t('Synced: {sent} sent, {received} received.', { sent, received }), 'good');
  }
}

/** Starts a sync, and returns at once. If one is under way, it follows that. */
export function startSync(host: Host, document: Document, options: SyncOptions, occasion: Occasion): void {
  const status = syncStatusOf(document);
  const job = new BackgroundSync(host, document, options, occasion);
  const earlier = status.running;
  const run = async () => {
    if (earlier) {
      // To cancel this one is to cancel both.
      await job.progress.waitFor(earlier.ended).catch(() => earlier.progress.cancel());
      await earlier.ended;
    }
    const tell = await job.run();
    if (status.running?.progress === job.progress) status.running = undefined;
    status.endedAt = Date.now();
    host.whenIdle(() => host.documents.all.includes(document) && tell());
    host.redraw();
  };
  status.running = { progress: job.progress, ended: run() };
  host.redraw();
}
