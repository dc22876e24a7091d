import { stopSyncing, sync, usualFolder, type Joining, type SyncRequest } from '../../api/sync.js';
import { plural, t } from '../../i18n/translate.js';
import { readSettings } from '../../system/settings.js';
import { command, requireFileName, UsageError } from '../command.js';
import { confirm } from '../confirm.js';
import { asLines, terminalToAsk, warn } from '../output.js';
import { lendTerminal, withProgress } from '../progress.js';

const syncCommand = command({
  name: 'sync',
  summary: t('Sync through a folder that several devices share'),
  arguments: { folder: { help: t('A path, or HOST:PATH over SSH. Remembered for the next time'), optional: true } },
  options: {
    reset: { help: t('Fill a folder that was emptied') },
    join: { help: t('Agree beforehand to sync a copy, or to join unrelated notes') },
    off: { help: t('Forget the folder, and sync no more') },
    quiet: { help: t('Print no summary'), short: 'q' },
  },
  examples: ['notex sync ~/Dropbox/notex', 'notex sync me@server:notes', 'notex sync'],
  async run({ folder, reset, join: joins, off, quiet }, context) {
    if (folder !== undefined) requireFileName(folder);
    if (off && (folder !== undefined || reset || joins))
      throw new UsageError('--off takes no folder, and goes with neither --reset nor --join.');
    const document = await context.writableDocument();
    if (off) {
      const { name } = document;
      const path = await withProgress(t('Syncing'), (progress) => stopSyncing(document, progress));
      const line =
        path === undefined
          ? t('{name} has no sync folder yet.', { name })
          : t('{name} no longer syncs. What is in {path} stays there.', { name, path });
      return { json: () => ({ folder: path ?? null }), text: () => asLines(quiet ? [] : [line]) };
    }
    const ask = ({ warning }: Joining) => lendTerminal(() => confirm(`${warning} ${t('Sync it?')}`));
    const request: SyncRequest = {
      folder: folder ?? usualFolder(document, readSettings().settings.syncFolder),
      reset,
      join: joins ? 'agreed' : terminalToAsk() ? ask : 'unasked',
      lendTerminal,
    };
    const { isIncomplete, warnings, ...counts } = await withProgress(t('Syncing'), (progress) =>
      sync(document, request, progress),
    );
    warnings.forEach(warn);
    if (isIncomplete)
      warn(
        t(
          'notex: The sync is incomplete: some files have not arrived, or not whole. Sync again later. If they never come, --reset goes on without them.',
        ),
      );
    if (counts.conflicts > 0) {
      warn(
        plural(
          counts.conflicts,
          '{count} note has a conflict: see "notex search is:conflict".',
          '{count} notes have conflicts: see "notex search is:conflict".',
        ),
      );
    }
    return {
      json: () => counts,
      text: () => asLines(quiet ? [] : [t('{sent} sent, {received} received.', counts)]),
      failed: isIncomplete,
    };
  },
});

export const commands = [syncCommand];
