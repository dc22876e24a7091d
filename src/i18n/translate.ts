import { fillTemplate, useGroupSeparator, type MessageValues } from '../model/errors.js';

/** From English messages to another language's. One with a count has a text for each plural category of that language. */
export type Catalogue = ReadonlyMap<string, string | Readonly<Partial<Record<Intl.LDMLPluralRule, string>>>>;

let current: { readonly language: string; readonly catalogue: Catalogue; rules?: Intl.PluralRules } | null = null;

/** With no catalogue, messages stay English. */
export function useCatalogue(language: string, catalogue: Catalogue | null): void {
  current = catalogue && { language, catalogue };
  useGroupSeparator(t('1,000').replace(/\d/g, ''));
}

/** A message for the user. Every one passes through here, written in English as a literal with `{name}` slots. */
export function t(template: string, values?: MessageValues): string {
  const translated = current?.catalogue.get(template);
  const text = typeof translated === 'string' ? translated : template;
  return values ? fillTemplate(text, values) : text;
}

/** The key bar has room for about six letters, so a catalogue words it apart from menus and buttons. */
export function keyBarWord(word: string): string {
  const short = current?.catalogue.get(`${word} (key bar)`);
  return typeof short === 'string' ? short : t(word);
}

/** A message whose wording depends on `count`, which fills the `{count}` slot. Catalogues have it under `many`. */
export function plural(count: number, one: string, many: string, values?: MessageValues): string {
  const forms = current?.catalogue.get(many);
  const category = () => current && (current.rules ??= new Intl.PluralRules(current.language)).select(count);
  const translated = typeof forms === 'object' ? (forms[category() ?? 'other'] ?? forms.other ?? forms.many) : forms;
  return fillTemplate(translated ?? (count === 1 ? one : many), { count, ...values });
}
