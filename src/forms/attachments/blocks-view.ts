import { findAttachment } from '../../api/attachments.js';
import { t } from '../../i18n/translate.js';
import { forEachLink } from '../../markdown/find-links.js';
import { attachmentNameIn } from '../../markdown/links.js';
import type { Attachment } from '../../model/note/note.js';
import { formatBytes } from '../wording.js';
import { markupFor } from './markup.js';

function unlinked(body: string, attachments: readonly Attachment[]): Attachment[] {
  const names = new Set<string | undefined>();
  if (attachments.length > 0) forEachLink(body, ({ target }) => names.add(attachmentNameIn(target)));
  const linked = new Set([...names].map((name) => name !== undefined && findAttachment(attachments, name)));
  return attachments.filter((attachment) => !linked.has(attachment));
}

/** The text, and then the attachments that it does not show. */
export function withAttachments(body: string, attachments: readonly Attachment[]): string {
  const rest = unlinked(body, attachments);
  if (rest.length === 0) return body;
  const lines = rest.map(({ name, size }) => `${markupFor(name)} ${formatBytes(size)}`);
  const list = `### ${t('Attachments')}\n${lines.join('\n\n')}\n`;
  const whole = `${body}\n\n${list}`;
  // A code block that is never closed would swallow the list.
  return unlinked(whole, rest).length === 0 ? whole : `${list}\n${body}`;
}
