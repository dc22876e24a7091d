import { hostname } from 'node:os';
import { describeBackup } from '../../api/recovery/backup.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { readColorPair } from '../../model/note/colors.js';
import { sameValue } from '../../model/note/note.js';
import { abbreviatePath } from '../../system/directories.js';
import { knownLanguages } from '../../system/language.js';
import { isValidSetting, readSettings, settingsFile, type Settings } from '../../system/settings.js';
import { labelled, message, type LineInput } from '../../widgets/controls.js';
import { confirm, inform, RefusedInput } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { Selector } from '../../widgets/selector.js';
import type { Host } from '../form.js';

interface Line {
  readonly label: string;
  readonly input: LineInput;
  readonly hint?: string;
  /** Shown if what was typed cannot be this setting. */
  readonly advice?: string;
  read(): Partial<Settings>;
}

function languageName(tag: string): string {
  return new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag;
}

function linesOf(settings: Settings): Line[] {
  const choice = <Name extends keyof Settings>(
    name: Name,
    label: string,
    ...options: (readonly [Settings[Name], string])[]
  ): Line => {
    // Objects put keys that are numbers first, so each option goes by its value as a list.
    const keyOf = (value: unknown) => JSON.stringify([value]);
    const labels = Object.fromEntries(options.map(([value, text]) => [keyOf(value), text]));
    const input = new Selector({ [keyOf(settings[name])]: '?', ...labels }, keyOf(settings[name]), Object.keys(labels));
    return { label, input, read: () => ({ [name]: (JSON.parse(input.value) as unknown[])[0] }) };
  };
  const flag = (
    name:
      | 'autosave'
      | 'autoSync'
      | 'syncSummary'
      | 'reopen'
      | 'characterCount'
      | 'mouse'
      | 'attributeColumn'
      | 'taskNumbers',
    label: string,
  ) => choice(name, label, [true, t('yes')], [false, t('no')]);
  const text = (name: 'syncFolder' | 'deviceName' | 'printer', label: string, hint: string): Line => {
    const input = new Field(settings[name]);
    return { label, input, hint, read: () => ({ [name]: input.text.trim() }) };
  };
  const answers = new Map([
    [t('yes'), true],
    [t('no'), false],
  ]);
  const backup = new Field(
    typeof settings.backup === 'string' ? settings.backup : settings.backup ? t('yes') : t('no'),
  );
  const minutes = (name: 'lockAfterMinutes' | 'syncEveryMinutes', label: string): Line => {
    const input = new Field(String(settings[name]));
    const advice = t('Give a number of minutes up to 1440, or 0 for never.');
    return { label, input, advice, read: () => ({ [name]: Number(input.text.replace(',', '.') || NaN) }) };
  };
  const presets = new Field(settings.colorPresets.join(', '));
  const readPresets = () => presets.text.split(',').map((preset) => (readColorPair(preset), preset.trim()));

  return [
    choice(
      'language',
      t('Language'),
      ['auto', t('as the locale')],
      ...knownLanguages().map((tag) => [tag, languageName(tag)] as const),
    ),
    choice(
      'theme',
      t('Theme'),
      ['auto', t("the terminal's own")],
      ['dark', t('dark')],
      ['light', t('light')],
      ['blue', t('Commander blue')],
    ),
    choice('lineSpacing', t('Line spacing'), [0, t('single')], [1, t('double')]),
    choice('paragraphSpacing', t('Between paragraphs'), [0, t('no line')], [1, t('one line')], [2, t('two lines')]),
    choice(
      'dateOrder',
      t('03/04/05 means'),
      ['dmy', t('day, month, year')],
      ['mdy', t('month, day, year')],
      ['ymd', t('year, month, day')],
    ),
    choice('clock', t('Clock'), [24, t('24 hours')], [12, t('12 hours')]),
    flag('mouse', t('Mouse')),
    flag('reopen', t('Reopen at start')),
    flag('autosave', t('Autosave')),
    flag('characterCount', t('Character count')),
    flag('attributeColumn', t('Attribute column')),
    flag('taskNumbers', t('Task numbers')),
    {
      label: t('Three colour presets'),
      input: presets,
      advice: t('Give three presets, with commas between them.'),
      read: () => ({ colorPresets: readPresets() }),
    },
    {
      label: t('Automatic backup'),
      input: backup,
      advice: t('Give yes, no, or the whole path of a folder.'),
      read: () => ({ backup: answers.get(backup.text.trim().toLowerCase()) ?? backup.text.trim() }),
    },
    text('syncFolder', t('Sync folder'), t('asked for at the first sync')),
    text('deviceName', t('Device name'), hostname()),
    flag('autoSync', t('Sync by itself')),
    minutes('syncEveryMinutes', t('Minutes between syncs')),
    flag('syncSummary', t('Sync summary')),
    minutes('lockAfterMinutes', t('Lock after minutes')),
    text('printer', t('Printer'), t('the default printer')),
    choice('modifyOtherKeys', 'xterm modifyOtherKeys', [2, '2'], [1, '1'], [0, '0']),
  ];
}

/** Writes only what was changed, so that the file stays short and later defaults still reach the rest. */
export async function showSettings(host: Host, document: Document): Promise<void> {
  const lines = linesOf(host.settings);
  const { mistakes } = readSettings();
  if (mistakes.length > 0) await inform(host, t('Settings'), mistakes.join('\n'));
  const controls = labelled(...lines.map(({ label, input, hint }) => [label, input, hint] as const));
  const status = message(t('Backup of {name}: {state}', { name: document.name, state: describeBackup(document) }), {
    dim: true,
  });
  const changeIn = (line: Line, index: number) => {
    try {
      return Object.entries(line.read()).filter(([name, value]) => {
        if (!isValidSetting(name, value)) throw new Error(line.advice);
        return !sameValue(value, host.settings[name]);
      });
    } catch (error) {
      throw new RefusedInput(controls[index], error);
    }
  };
  const changes = (): Partial<Settings> => Object.fromEntries(lines.flatMap(changeIn));
  if (!(await confirm(host, t('Settings'), [status, ...controls], t('Save'), changes))) return;
  host.changeSettings(changes());
  host.say(t('The settings are saved in {path}.', { path: abbreviatePath(settingsFile()) }), 'good');
}
