/** ENML is XHTML with a few elements and styles of Evernote's own, which become plain HTML here. */

import { t } from '../../i18n/translate.js';
import { escapeHtml } from '../html/escape.js';
import { convertLongHtml } from '../html/long-html.js';
import { cssValue } from '../html/styles.js';
import { htmlElement, markdownNode } from '../html/to-markdown.js';
import type { NoteExtras } from '../note-extras.js';
import { textOf, type XmlElement, type XmlNode } from '../xml.js';
import type { Catalog } from './catalog.js';

export interface Medium {
  readonly name: string;
  readonly address: string;
  readonly isPicture: boolean;
}

export interface EnmlContext {
  readonly extras: NoteExtras;
  readonly catalog: Catalog;
  /** By the MD5 of their content. */
  readonly media: ReadonlyMap<string, Medium>;
}

const NOTE_ADDRESS =
  /^(?:evernote:\/+view\/|https?:\/\/(?:\w+\.)?(?:evernote|yinxiang)\.com\/(?:shard\/\w+\/(?:nl|sh)|note|l)\/)/i;

const ownStyle = (element: XmlElement, name: string) => cssValue(element, `--?(?:en|evernote)-${name}`);
const hasOwnStyle = ({ attributes }: XmlElement) => /-(?:en|evernote)-/i.test(attributes.style ?? '');
const isRewritten = (element: XmlElement) => ownStyle(element, '(?:codeblock|todo|highlight|task-group)') !== undefined;
const checkbox = (isDone: boolean) => htmlElement('input', { type: 'checkbox', checked: isDone ? '' : undefined });

function spelledOut(node: XmlNode): string {
  if (typeof node === 'string') return node.replaceAll('<', '&lt;');
  const attributes = Object.entries(node.attributes).map(([name, value = '']) => ` ${name}="${escapeHtml(value)}"`);
  const start = `<${node.name}${attributes.join('')}`;
  return node.children.length === 0
    ? `${start}/>`
    : `${start}>${node.children.map(spelledOut).join('')}</${node.name}>`;
}

/** Some exports put a CDATA section inside another, which ends the outer one early and lets elements out. */
function markupOf(content: XmlElement | undefined): string {
  const parts = content?.children.map((child) => (typeof child === 'string' ? child : spelledOut(child))) ?? [];
  const markup = parts.join('').trim();
  return markup.endsWith(']]>') ? markup.replace(/<!\[CDATA\[|\]\]>/g, '') : markup;
}

function medium({ attributes: { hash = '', type = '', alt }, children }: XmlElement, context: EnmlContext): XmlNode {
  const found = context.media.get(hash.toLowerCase());
  if (!found) {
    context.extras.warn(t('the file {hash} ({type}) is missing from the export, or damaged.', { hash, type }));
    return htmlElement('span', {}, ...children);
  }
  const { name, address } = found;
  const shown =
    found.isPicture || type.startsWith('image/')
      ? htmlElement('img', { src: address, alt: alt?.trim() ? alt : name })
      : htmlElement('a', { href: address }, name);
  // An element that lacks its end has taken in what follows it.
  return htmlElement('span', {}, shown, ...children);
}

function noteLink(link: XmlElement, address: string, { catalog, extras }: EnmlContext): XmlNode {
  const label = textOf(link).replace(/\s+/g, ' ').trim();
  const notes = catalog.find(address, label);
  const [note] = notes;
  if (!note) {
    extras.warn(t('no note was found for the link "{label}", which still leads to Evernote.', { label }));
    return link;
  }
  if (notes.length > 1) extras.warn(t('the link "{label}" fits several notes; the first was taken.', { label }));
  const wikilink = extras.wikilink(note, label);
  if (wikilink === undefined) extras.mentions.set(address, note.source);
  const [before, after] = [/^\s/, /\s$/].map((blank) => (blank.test(textOf(link)) ? ' ' : ''));
  return wikilink === undefined ? link : htmlElement('span', {}, before ?? '', markdownNode(wikilink), after ?? '');
}

function encrypted({ attributes: { hint } }: XmlElement, { extras }: EnmlContext): XmlNode {
  extras.warn(t('an encrypted section was left out. Decrypt it in Evernote, export and import again.'));
  const text = hint ? t('Encrypted in Evernote. Hint: {hint}', { hint }) : t('Encrypted in Evernote');
  return htmlElement('i', {}, `(${text})`);
}

function withCheckboxes(list: XmlElement): XmlElement {
  const children = list.children.map((item) =>
    typeof item !== 'string' && item.name === 'li'
      ? { ...item, children: [checkbox(ownStyle(item, 'checked') === 'true'), ...item.children] }
      : item,
  );
  return { ...list, children };
}

function plainHtml(element: XmlElement, context: EnmlContext): XmlNode {
  const { name, attributes, children } = element;
  if (name === 'en-media') return medium(element, context);
  if (name === 'en-crypt') return encrypted(element, context);
  if (name === 'en-todo') {
    return { name: 'span', attributes: {}, children: [checkbox(attributes.checked === 'true'), ...children] };
  }
  const address = attributes.href?.trim() ?? '';
  if (name === 'a' && NOTE_ADDRESS.test(address)) return noteLink(element, address, context);
  if (!hasOwnStyle(element)) return element;

  if (ownStyle(element, 'codeblock') === 'true') {
    return { name: 'pre', attributes: { class: `language-${ownStyle(element, 'syntaxLanguage') ?? ''}` }, children };
  }
  if (ownStyle(element, 'todo') === 'true') return withCheckboxes(element);
  if (/^(?:true|yellow)$/.test(ownStyle(element, 'highlight') ?? '')) return { name: 'mark', attributes: {}, children };
  return element;
}

/** A note's text as Markdown, and the ids of its groups of tasks in the order in which they stood there. */
export async function convertContent(
  content: XmlElement | undefined,
  context: EnmlContext,
): Promise<{ body: string; taskGroups: string[] }> {
  const taskGroups: string[] = [];
  const change = (element: XmlElement) => {
    if (ownStyle(element, 'task-group') !== 'true') return plainHtml(element, context);
    // It holds only a notice for old versions of Evernote.
    taskGroups.push(ownStyle(element, 'id') ?? '');
    return htmlElement('p', {});
  };
  return { body: await convertLongHtml(markupOf(content), change, isRewritten), taskGroups };
}
