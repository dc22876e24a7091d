import { sync, usualFolder } from '../../api/sync.js';
import { plural, t } from '../../i18n/translate.js';
import { expandPath } from '../../system/directories.js';
import { readSettings } from '../../system/settings.js';
import { command, requireFileName } from '../command.js';
import { asLines, warn } from '../output.js';
import { withProgress } from '../progress.js';

const syncCommand = command({
  name: 'sync',
  summary: t('Sync through a folder that several devices share'),
  arguments: { folder: { help: t('Remembered for the next time'), optional: true } },
  options: {
    reset: { help: t('Fill a folder that was emptied') },
    quiet: { help: t('Print no summary'), short: 'q' },
  },
  examples: ['notex sync ~/Dropbox/notex', 'notex sync'],
  async run({ folder, reset, quiet }, context) {
    if (folder !== undefined) requireFileName(folder);
    const document = await context.writableDocument();
    const shared =
      folder === undefined ? usualFolder(document, readSettings().settings.syncFolder) : expandPath(folder);
    const { isIncomplete, warnings, ...counts } = await withProgress(t('Syncing'), (progress) =>
      sync(document, { folder: shared, reset }, progress),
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
