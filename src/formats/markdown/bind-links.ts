import { posix } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { type FoundLink, replaceLinks } from '../../markdown/find-links.js';
import type { IncomingAttachment } from '../../model/note/incoming.js';
import { mentionTarget } from '../../model/note/mentions.js';
import { detach } from '../../model/text/detach.js';
import { AttachmentNames } from '../attachment-names.js';
import type { Files } from './disk.js';
import type { LinkTargets, Lookup } from './link-targets.js';
import { attachmentUrl } from './own-links.js';
import { NOTE_EXTENSION, sourceOf } from './paths.js';
import type { Entry } from './walk.js';

/** A URL, or a place in the same note. One letter before a colon is a Windows drive. */
const NOT_A_FILE = /^(?:(?!file:)[a-z][a-z\d+.-]+:|\/\/|#|$)/i;
const EXTENSION = /\.[a-z][a-z\d]{0,7}(?:[#?]|$)/i;
const LONGEST_PATH = 4096;

function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** The paths that a destination may stand for: `#`, `?` and `%` can also be part of a file's name. */
function spellingsOf(destination: string): Set<string> {
  const path = destination.replace(/^file:(?:\/\/(?:localhost)?)?/i, '');
  const bare = path.replace(/[#?].*/s, '');
  const decoded = percentDecoded(bare.replaceAll('&amp;', '&')).replaceAll('\\', '/');
  return new Set([decoded, bare, percentDecoded(path), path].filter((each) => each !== ''));
}

function rewritten({ syntax, target, embed }: FoundLink, url: string): string {
  if (syntax !== 'wikilink') return syntax === 'html' ? url.replaceAll("'", '%27') : url;
  // After the bar comes a caption, or a picture's size.
  const captions = target.split(/\\?\|/).slice(1);
  const caption = captions.find((part) => !/^(?:\d+(?:x\d+)?)?$/.test(part.trim()));
  return `${embed ? '!' : ''}[${caption?.trim() ?? posix.basename(mentionTarget(target))}](${url})`;
}

/** The links of one note: those to notes become mentions, and those to other files become attachments. */
export class NoteLinks {
  readonly mentions = new Map<string, string>();
  readonly attachments: IncomingAttachment[] = [];
  readonly warnings = new Set<string>();
  /** From a link as written to its attachment's URL, if it has one. */
  private readonly seen = new Map<string, string | undefined>();
  private readonly urlBySource = new Map<string, string>();
  private readonly names = new AttachmentNames();

  constructor(
    private readonly targets: LinkTargets,
    private readonly files: Files,
    private readonly note: Entry,
    private readonly file: string,
  ) {}

  /** Returns the body with its links to files pointing at the attachments. */
  bind(body: string): string {
    return replaceLinks(body, (link) => {
      const target = link.syntax === 'wikilink' ? mentionTarget(link.target) : link.target;
      const isIdle =
        link.syntax === 'wikilink' ? target === '' : target.length > LONGEST_PATH || NOT_A_FILE.test(target);
      if (isIdle || this.mentions.has(target)) return undefined;
      const key = `${link.syntax}:${target}`;
      if (!this.seen.has(key)) this.seen.set(key, this.follow(link, detach(target)));
      const url = this.seen.get(key);
      return url === undefined ? undefined : rewritten(link, url);
    });
  }

  /** Attaches a file under a name that is known to be free. */
  attachAs(name: string, { path }: Entry): string {
    this.attachments.push({ name, read: () => this.files.read(path) });
    this.names.reserve(name);
    const url = attachmentUrl(name);
    this.urlBySource.set(sourceOf(path), url);
    return url;
  }

  private lookUp(link: FoundLink, target: string): Lookup {
    if (link.syntax === 'wikilink') {
      const found = this.targets.findPath(target, this.note);
      const isFile = typeof found === 'object' && found.entry.kind !== 'folder';
      return isFile ? found : (this.targets.findTitle(target) ?? found);
    }
    let miss: Lookup;
    for (const path of spellingsOf(target)) {
      const found = this.targets.findPath(path, this.note);
      if (typeof found === 'object') return found;
      miss ??= found;
    }
    return miss;
  }

  private follow(link: FoundLink, target: string): string | undefined {
    const values = { file: this.file, target };
    try {
      const found = this.lookUp(link, target);
      if (typeof found !== 'object') {
        this.reportMiss(link, target, found);
        return undefined;
      }
      const { entry, ambiguous } = found;
      if (ambiguous) {
        const chosen = entry.relative;
        this.warnings.add(t('{file}: "{target}" fits several files; {chosen} was taken.', { ...values, chosen }));
      }
      if (entry.kind === 'file') return this.attach(entry);
      if (link.syntax !== 'html') this.mentions.set(target, sourceOf(entry.path));
    } catch (error) {
      const reason = describeError(error);
      this.warnings.add(t('{file}: the linked file {target} was not attached. {reason}', { ...values, reason }));
    }
    return undefined;
  }

  private reportMiss({ syntax, embed }: FoundLink, target: string, miss: 'outside' | undefined): void {
    const values = { file: this.file, target };
    // A wikilink to a note that is not written yet is no loss.
    const namesFile =
      syntax === 'wikilink'
        ? (embed && EXTENSION.test(target) && !NOTE_EXTENSION.test(target)) || /\.pdf$/i.test(target)
        : embed || EXTENSION.test(target);
    if (miss === 'outside') {
      this.warnings.add(t('{file}: {target} is outside the imported folder and was not read.', values));
    } else if (namesFile) {
      this.warnings.add(t('{file}: the linked file {target} was not found.', values));
    }
  }

  private attach(entry: Entry): string {
    const url = this.urlBySource.get(sourceOf(entry.path));
    if (url !== undefined) return url;
    this.files.requireReadable(entry.path);
    return this.attachAs(this.names.take(posix.basename(entry.relative).normalize('NFC')), entry);
  }
}
