import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { readChord } from '../model/chords.js';
import { readColorPair } from '../model/note/colors.js';
import type { DateOrder } from '../model/time/dates.js';
import { ownFile } from './directories.js';
import { asStrings, isObject, readObject, writeJson } from './json-file.js';
import { LANGUAGE_TAG } from './language.js';

export const EDITOR_KINDS = ['text', 'attributes', 'blocks'] as const;
export type EditorKind = (typeof EDITOR_KINDS)[number];

const THEMES = ['auto', 'dark', 'light', 'blue'] as const;

export interface Settings {
  /** `auto` follows the locale. */
  readonly language: string;
  readonly theme: (typeof THEMES)[number];
  /** Blank rows after each row of a note's view, and between its paragraphs. */
  readonly lineSpacing: 0 | 1;
  readonly paragraphSpacing: 0 | 1 | 2;
  /** If false, a start without a file asks which document to open, and the panels start afresh. */
  readonly reopen: boolean;
  readonly characterCount: boolean;
  /** From a command's id to the keys that replace its usual ones, as written, so that saving keeps a mistyped one. */
  readonly keys: Readonly<Record<string, unknown>>;
  readonly autosave: boolean;
  readonly mouse: boolean;
  readonly modifyOtherKeys: 0 | 1 | 2;
  readonly dateOrder: DateOrder;
  readonly clock: 12 | 24;
  readonly defaultEditor: EditorKind;
  /** Forms that F3 passes over, such as `card`, and editors that F4 does, such as `editor.blocks`. */
  readonly hiddenForms: readonly string[];
  /** For a document that has not been synced yet. Empty if the user is to be asked. */
  readonly syncFolder: string;
  /** Names this device in the history and in conflicts. Empty for the host's name. */
  readonly deviceName: string;
  readonly autoSync: boolean;
  /** How often the interface syncs by itself. 0 is never. */
  readonly syncEveryMinutes: number;
  /** Whether documents have an automatic backup, or the folder to keep those in. */
  readonly backup: boolean | string;
  readonly syncSummary: boolean;
  /** Replaces `ssh`, unless `NOTEX_SSH` does. Empty if nothing does. */
  readonly sshCommand: string;
  /** Without a key for so long, unlocked notes and documents lock again. 0 is never. */
  readonly lockAfterMinutes: number;
  readonly attributeColumn: boolean;
  readonly taskNumbers: boolean;
  /** Three, each such as `white on red`. */
  readonly colorPresets: readonly string[];
  /** Empty for the system's default. */
  readonly printer: string;
  readonly orientation: 'portrait' | 'landscape';
}

interface Rule<Value> {
  readonly otherwise: Value;
  readonly expected: string;
  accepts(value: unknown): boolean;
}

function oneOf<const Value>(otherwise: Value, ...others: Value[]): Rule<Value> {
  const all: unknown[] = [otherwise, ...others];
  return {
    otherwise,
    expected: all.map((value) => JSON.stringify(value)).join(', '),
    accepts: (value) => all.includes(value),
  };
}

const NAMES: Rule<readonly string[]> = {
  otherwise: [],
  expected: '["name", ...]',
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
};

const COLOR_PRESETS: Rule<readonly string[]> = {
  otherwise: ['white on red', 'black on yellow', 'green'],
  expected: '["white on red", "on #ffd700", "green"]',
  accepts(value) {
    try {
      return Array.isArray(value) && asStrings(value).map(readColorPair).length === 3;
    } catch {
      return false;
    }
  },
};

const KEYS: Rule<Settings['keys']> = {
  otherwise: {},
  expected: '{"note.add": ["F7", "Ctrl-N"], ...}',
  accepts: isObject,
};

function mistypedKeys(keys: Settings['keys']): string[] {
  return Object.entries(keys).flatMap(([id, typed]) =>
    [typed]
      .flat()
      .filter((key) => readChord(String(key)) === null)
      .map((key) =>
        t('{path}: {key}, given for "{id}", is not a key.', { path: settingsFile(), key: JSON.stringify(key), id }),
      ),
  );
}

const RULES: { readonly [Name in keyof Settings]: Rule<Settings[Name]> } = {
  language: {
    otherwise: 'auto',
    expected: '"auto", "en", "ru", ...',
    accepts: (value) => value === 'auto' || LANGUAGE_TAG.test(String(value)),
  },
  theme: oneOf(...THEMES),
  lineSpacing: oneOf(0, 1),
  paragraphSpacing: oneOf(1, 0, 2),
  reopen: oneOf(true, false),
  characterCount: oneOf(true, false),
  keys: KEYS,
  autosave: oneOf(true, false),
  mouse: oneOf(true, false),
  modifyOtherKeys: oneOf(2, 1, 0),
  dateOrder: oneOf('dmy', 'mdy', 'ymd'),
  clock: oneOf(24, 12),
  defaultEditor: oneOf(...EDITOR_KINDS),
  hiddenForms: NAMES,
  syncFolder: { otherwise: '', expected: '"~/Dropbox/notex"', accepts: (value) => typeof value === 'string' },
  deviceName: { otherwise: '', expected: '"laptop"', accepts: (value) => typeof value === 'string' },
  autoSync: oneOf(false, true),
  syncEveryMinutes: {
    otherwise: 0,
    expected: '0 ... 1440',
    accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1440,
  },
  backup: {
    otherwise: true,
    expected: 'true, false, "/mnt/disk/notex"',
    // A relative path would mean another folder for each command.
    accepts: (value) => typeof value === 'boolean' || (typeof value === 'string' && /^(\/|~(\/|$))/.test(value)),
  },
  syncSummary: oneOf(true, false),
  sshCommand: { otherwise: '', expected: '"ssh -i ~/.ssh/notes"', accepts: (value) => typeof value === 'string' },
  lockAfterMinutes: {
    otherwise: 10,
    expected: '0 ... 1440',
    accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1440,
  },
  attributeColumn: oneOf(true, false),
  taskNumbers: oneOf(true, false),
  colorPresets: COLOR_PRESETS,
  printer: { otherwise: '', expected: '"name"', accepts: (value) => typeof value === 'string' },
  orientation: oneOf('portrait', 'landscape'),
};

export const settingsFile = (): string => ownFile('config', 'config.json');

export function isValidSetting(name: string, value: unknown): name is keyof Settings {
  return Object.entries(RULES).some(([known, rule]) => known === name && rule.accepts(value));
}

/** A mistake in the file is named, and the setting keeps its default. */
export function readSettings(): { settings: Settings; mistakes: string[] } {
  const rules: Readonly<Record<string, Rule<unknown>>> = RULES;
  const values = Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, rule.otherwise]));
  const mistakes: string[] = [];
  try {
    for (const [name, value] of Object.entries(readObject(settingsFile()))) {
      const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
      if (!rule) mistakes.push(t('{path}: there is no setting "{name}".', { path: settingsFile(), name }));
      else if (rule.accepts(value)) values[name] = value;
      else
        mistakes.push(
          t('{path}: "{name}" can be {expected}.', { path: settingsFile(), name, expected: rule.expected }),
        );
    }
  } catch (error) {
    mistakes.push(describeError(error));
  }
  const settings = values as unknown as Settings;
  return { settings, mistakes: [...mistakes, ...mistypedKeys(settings.keys)] };
}

/** Leaves the rest of the file as it is, and refuses to replace one that it cannot read. */
export function saveSettings(changes: Partial<Settings>): void {
  writeJson(settingsFile(), { ...readObject(settingsFile()), ...changes }, 2);
}
