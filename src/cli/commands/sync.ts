import { copyWarning, sync, usualFolder } from '../../api/sync.js';
import { isCopy } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { expandPath } from '../../system/directories.js';
import { readSettings } from '../../system/settings.js';
import { command, requireFileName } from '../command.js';
import { confirm } from '../confirm.js';
import { asLines, terminalToAsk, warn } from '../output.js';
import { withProgress } from '../progress.js';

const syncCommand = command({
  name: 'sync',
  summary: t('Sync through a folder that several devices share'),
  arguments: { folder: { help: t('Remembered for the next time'), optional: true } },
  options: {
    reset: { help: t('Fill a folder that was emptied') },
    join: { help: t('Agree beforehand to sync a backup or another copy') },
    quiet: { help: t('Print no summary'), short: 'q' },
  },
  examples: ['notex sync ~/Dropbox/notex', 'notex sync'],
  async run({ folder, reset, join: joins, quiet }, context) {
    if (folder !== undefined) requireFileName(folder);
    const document = await context.writableDocument();
    const shared =
      folder === undefined ? usualFolder(document, readSettings().settings.syncFolder) : expandPath(folder);
    const asks = !joins && terminalToAsk() !== undefined;
    if (asks && isCopy(document)) await confirm(`${copyWarning(document)} ${t('Sync it?')}`);
    const request = { folder: shared, reset, join: joins || asks ? 'agreed' : 'unasked' } as const;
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
