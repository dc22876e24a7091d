import { unescape } from 'node:querystring';
import { repairPath, shortestPath } from '../../api/lists.js';
import { resolveMention, type Revision } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { attachmentNameIn } from '../../markdown/links.js';
import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import type { LinkTarget } from '../../widgets/markdown/view.js';
import type { Host, Slot } from '../form.js';

/** Any other scheme could start any program that has registered itself, so such an address is only copied. */
const OPENED_OUTSIDE = /^(https?|ftp|mailto|file):/i;

/** Where a link stands: in a stored note, or in one that is still being written. */
export interface LinkSource {
  readonly document: Document;
  readonly revision: Revision | undefined;
  /** True on the card, whose links notex has made itself. Only those can run a command. */
  readonly isOwn?: boolean;
}

export function targetOf(link: LinkTarget): string {
  if (link.kind === 'mention') return link.target;
  return link.kind === 'address' ? link.address : `#${link.tag}`;
}

export function noteMeant({ document, revision }: LinkSource, target: string): NoteId | undefined {
  return resolveMention(document, revision?.state.mentions ?? [], target);
}

async function openAddress(host: Host, address: string): Promise<void> {
  try {
    if (!OPENED_OUTSIDE.test(address)) throw new NotexError('not-allowed', 'notex does not open this kind of address.');
    await (await import('../../system/opener.js')).openOutside(address);
    host.say(t('Opened {address}', { address }));
  } catch (error) {
    // Over SSH there is no browser to start, but the clipboard reaches the user's own.
    host.clipboard.write(address);
    host.say(t('The address is copied. {cause}', { cause: describeError(error) }), 'warning');
  }
}

async function openAttachment(host: Host, { document, revision }: LinkSource, name: string): Promise<void> {
  if (!revision) throw new NotexError('attachment-not-found', 'This note has no attachments yet.');
  const { Attached } = await import('../attachments/attached.js');
  await new Attached(host, document, revision.note).open(name);
}

function followOwn(slot: Slot, { document, revision }: LinkSource, scheme: string, rest: string): unknown {
  if (scheme === 'search') return slot.search(rest);
  if (scheme === 'command') return slot.host.runNamed(rest);
  // To the note itself, as that parent's list holds it.
  return slot.jumpTo({
    document,
    path: repairPath(document, [...shortestPath(document, rest), revision?.note ?? rest]),
  });
}

/** Goes where a mention, an address or a hashtag leads. */
export function followLink(slot: Slot, source: LinkSource, link: LinkTarget): unknown {
  const { document } = source;
  const target = targetOf(link);
  if (link.kind === 'hashtag') return slot.search(target);
  const [, scheme = '', rest = ''] = (link.kind === 'address' && /^([a-z]+):(.*)$/is.exec(target)) || [];
  if (source.isOwn && ['search', 'command', 'parent'].includes(scheme))
    return followOwn(slot, source, scheme, unescape(rest));
  const attachment = link.kind === 'address' ? attachmentNameIn(target) : undefined;
  if (attachment !== undefined) return openAttachment(slot.host, source, attachment);
  const id = noteMeant(source, target);
  if (id !== undefined) return slot.jumpTo({ document, path: shortestPath(document, id) });
  if (scheme !== '' && scheme.toLowerCase() !== 'mnt') return openAddress(slot.host, target);
  return slot.host.say(t('There is no note "{title}".', { title: target }), 'warning');
}
