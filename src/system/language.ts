import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeError } from '../i18n/describe-error.js';
import { t, useCatalogue, type Catalogue } from '../i18n/translate.js';
import { ownFile } from './directories.js';
import { isObject, readObject } from './json-file.js';

export const LANGUAGE_TAG = /^[a-z]{2,3}(-[A-Z]{2})?$/;

/** notex's own catalogues, seen from dist/, and then the user's, whose entries win. */
const folders = () => [fileURLToPath(new URL('../locales', import.meta.url)), ownFile('config', 'locales')];

export function knownLanguages(): string[] {
  const files = folders().flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []));
  return [
    ...new Set(['en', ...files.map((name) => name.replace(/\.json$/, '')).filter((tag) => LANGUAGE_TAG.test(tag))]),
  ];
}

/** `pt-BR` for the locale `pt_BR.UTF-8`. */
function languageOfLocale({ LANGUAGE, LC_ALL, LC_CTYPE, LC_MESSAGES, LANG }: NodeJS.ProcessEnv): string {
  // notex writes only UTF-8, and of that a terminal with another character set can show only ASCII.
  if (/\.(?!utf-?8)/i.test(LC_ALL || LC_CTYPE || LANG || '')) return 'en';
  const locale = LC_ALL || LC_MESSAGES || LANG || 'C';
  const wanted = (/^(C|POSIX)\b/.test(locale) ? '' : LANGUAGE) || locale;
  const tag = wanted.replace(/[:.@].*/, '').replace('_', '-');
  return LANGUAGE_TAG.test(tag) ? tag : 'en';
}

/** Takes up the language of the setting, or with `auto` the locale's. Returns what is wrong with its files. */
export function useLanguage(setting: string): string[] {
  const language = setting === 'auto' ? languageOfLocale(process.env) : setting;
  const tags = new Set([language.replace(/-.*/, ''), language]);
  const paths = folders().flatMap((folder) => [...tags].map((tag) => join(folder, `${tag}.json`)));
  const entries: [string, unknown][] = [];
  const mistakes: string[] = [];
  for (const path of paths) {
    try {
      entries.push(...Object.entries(readObject(path)));
    } catch (error) {
      mistakes.push(describeError(error));
    }
  }
  const isText = (value: unknown) => typeof value === 'string' && value !== '';
  const usable = entries.filter(
    ([, value]) => isText(value) || (isObject(value) && Object.values(value).every(isText)),
  );
  if (setting !== 'auto' && !/^en\b/.test(setting) && entries.length + mistakes.length === 0) {
    mistakes.push(t('There is no translation for the language "{language}".', { language }));
  }
  useCatalogue(language, usable.length > 0 ? (new Map(usable) as Catalogue) : null);
  return mistakes;
}
