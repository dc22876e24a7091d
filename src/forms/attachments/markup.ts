import { markdownLink } from '../../markdown/escape.js';

const SCHEME = 'attachment';

export const isPictureName = (name: string) => /\.(png|jpe?g|jpe|jfif)$/i.test(name);

/** What shows an attachment in a text. */
export function markupFor(name: string): string {
  return (isPictureName(name) ? '!' : '') + markdownLink(name, SCHEME, name);
}

/** Markdown has no way to give a width, and other tools accept this tag. */
export function sizedMarkup(name: string, description: string, width: string): string {
  const escaped = description.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const alt = description === '' || description === name ? '' : ` alt="${escaped}"`;
  return `<img src="${SCHEME}:${encodeURIComponent(name.toWellFormed())}"${alt} width="${width}">`;
}
