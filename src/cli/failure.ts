import { codeOf, describeWithHint, type Hints } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { UsageError } from './command.js';
import { warn } from './output.js';

const HINTS: Hints = {
  'beyond-repair': () => t('"notex restore" rebuilds it from its backup.'),
  damaged: () => t('"notex check --repair" saves what it can.'),
  'default-document-missing': () =>
    t(
      '"notex restore" rebuilds it from its backup. Or open another with "notex FILE", or create one with "notex init FILE".',
    ),
  'document-damaged': (data) =>
    t('"notex check --repair -d {path}" saves what it can, and "notex restore" rebuilds it from its backup.', data),
  'document-not-found': () =>
    t('To create it, use "notex init". If it was there, "notex restore" rebuilds it from its backup.'),
  'in-trash': (data) => t('"notex trash restore {id}" brings it back.', data),
  'no-backup': ({ path }) =>
    path === undefined ? '' : t('"notex restore FROM" also takes a backup file or a sync folder.'),
  'no-sync-folder': () => t('Name one: "notex sync FOLDER".'),
  'not-a-document': () => t('To bring notes in from other files, use "notex import".'),
  'not-in-trash': () => t('"notex trash ls" lists the trash.'),
  'note-not-found': () => t('"notex ls --recursive" lists the notes.'),
  'several-lists': () => t('Name the one to take it from with --from.'),
  'sync-folder-incomplete': () => t('To fill it from here instead, use "notex sync --reset".'),
  'sync-password': () => t('"notex password" does that.'),
  'task-not-found': () => t('"notex task ls" shows the numbers.'),
  'unknown-format': (data) => t('--format can name one of: {formats}.', data),
  'version-not-found': () => t('"notex history" lists the versions of a note.'),
  'would-overwrite': () => t('Choose another name, or add --force.'),
};

/** Says why a command failed, and sets the exit status. With `--json`, the last line says it again for a script. */
export function reportFailure(error: unknown, asJson: boolean): void {
  const message = describeWithHint(error, HINTS);
  warn(`notex: ${message}`);
  if (error instanceof UsageError) warn(t('See "{help}".', { help: error.help }));
  if (asJson) warn(JSON.stringify({ error: { code: codeOf(error), message } }));
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
