import { fillTemplate, type MessageValues } from '../model/errors.js';

/** A message for the user. Every one passes through here, written in English as a literal with `{name}` slots. */
export function t(template: string, values?: MessageValues): string {
  return values ? fillTemplate(template, values) : template;
}

/** A message whose wording depends on `count`, which fills the `{count}` slot. */
export function plural(count: number, one: string, many: string, values?: MessageValues): string {
  return fillTemplate(count === 1 ? one : many, { count, ...values });
}
