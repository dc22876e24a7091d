import { accessSync, constants } from 'node:fs';
import { posix } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import type { IncomingAttachment } from '../../model/incoming.js';
import { mentionTarget } from '../../model/mentions.js';
import { detach } from '../text/detach.js';
import { readInPieces } from './disk.js';
import { forEachLink, type FoundLink } from './find-links.js';
import type { LinkTargets, Lookup } from './link-targets.js';
import { nameKey, NOTE_EXTENSION, sourceOf } from './paths.js';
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

function attachmentUrl(name: string): string {
  const url = `attachment:${encodeURIComponent(name)}`;
  // A parenthesis without its pair would end a Markdown link.
  return /[()]/.test(url.replace(/\([^()]*\)/g, '')) ? url.replaceAll('(', '%28').replaceAll(')', '%29') : url;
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
  /** For each name in use, the last number tried for a namesake. */
  private readonly namesakes = new Map<string, number>();

  constructor(
    private readonly targets: LinkTargets,
    private readonly note: Entry,
    private readonly file: string,
  ) {}

  /** Returns the body with its links to files pointing at the attachments. */
  bind(body: string): string {
    let result = '';
    let copied = 0;
    forEachLink(body, (link) => {
      const target = link.syntax === 'wikilink' ? mentionTarget(link.target) : link.target;
      if (link.syntax === 'wikilink' ? target === '' : target.length > LONGEST_PATH || NOT_A_FILE.test(target)) return;
      const key = `${link.syntax}:${target}`;
      if (!this.seen.has(key)) this.seen.set(key, this.follow(link, detach(target)));
      const url = this.seen.get(key);
      if (url === undefined) return;
      result += body.slice(copied, link.from) + rewritten(link, url);
      copied = link.to;
    });
    return result + body.slice(copied);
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

  private attach({ path, relative }: Entry): string {
    const source = sourceOf(path);
    let url = this.urlBySource.get(source);
    if (url === undefined) {
      accessSync(path, constants.R_OK);
      const name = this.unusedName(posix.basename(relative).normalize('NFC'));
      this.attachments.push({ name, read: () => readInPieces(path) });
      url = attachmentUrl(name);
      this.urlBySource.set(source, url);
    }
    return url;
  }

  private unusedName(wanted: string): string {
    const { name: stem, ext } = posix.parse(wanted);
    let name = wanted;
    let number = this.namesakes.get(nameKey(wanted)) ?? 1;
    while (this.namesakes.has(nameKey(name))) name = `${stem}-${++number}${ext}`;
    this.namesakes.set(nameKey(name), 1).set(nameKey(wanted), number);
    return name;
  }
}
