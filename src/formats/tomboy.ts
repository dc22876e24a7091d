import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { t } from '../i18n/translate.js';
import { writeMarkdown, type Paragraph, type StyledRun, type TextStyle } from '../markdown/writer.js';
import { NotexError } from '../model/errors.js';
import type { ImportItem } from '../model/note/incoming.js';
import { mentionTarget } from '../model/note/mentions.js';
import { fold } from '../model/text/fold.js';
import { readDate } from '../model/time/dates.js';
import type { XmlOptions } from '../system/text/decode-xml.js';
import { guessWarning } from '../system/text/decode.js';
import type { Format, ReadOptions, SourcePath } from './format.js';
import { DISK } from './markdown/disk.js';
import { readEach } from './one-by-one.js';
import { childElement, childElements, readXmlTree, textOf, type XmlElement, type XmlNode } from './xml.js';

const NOTE_FILE = /\.note$/i;
const NOTEBOOK = 'system:notebook:';
const STYLES: Readonly<Record<string, TextStyle>> = {
  bold: { bold: true },
  italic: { italic: true },
  underline: { underline: true },
  strikethrough: { strike: true },
  strikeout: { strike: true },
  highlight: { highlight: true },
  monospace: { code: true },
};
const HEADINGS: Readonly<Record<string, number>> = { 'size:huge': 1, 'size:large': 2 };

interface Run extends StyledRun {
  readonly heading?: number | undefined;
}

/** Tomboy's text is lines, some of them items. A line that is all large is a heading. */
class Lines {
  readonly targets = new Set<string>();
  private readonly lines: { depth: number; runs: Run[] }[] = [{ depth: 0, runs: [] }];

  add(node: XmlNode, style: Omit<Run, 'text'>, depth: number): void {
    if (typeof node === 'string') {
      return node.split(/\r?\n/).forEach((text, index) => {
        if (index > 0) this.lines.push({ depth: 0, runs: [] });
        // Within an item, Tomboy breaks a line with a line separator.
        if (text !== '') this.lines.at(-1)?.runs.push({ ...style, text: text.replaceAll('\u2028', '\n') });
      });
    }
    const { name, children } = node;
    const text = name.startsWith('link:') ? textOf(node).trim() : '';
    if (/^link:(internal|broken)$/.test(name) && text !== '' && mentionTarget(text) === text && !/[[\]\n]/.test(text)) {
      this.targets.add(text);
      return this.add(`[[${text}]]`, { ...style, code: false, verbatim: true }, depth);
    }
    if (name === 'list-item') {
      if (this.lines.at(-1)?.runs.length === 0) this.lines.pop();
      this.lines.push({ depth, runs: [] });
    }
    const link = name === 'link:url' ? { link: addressOf(text) } : {};
    const inner = {
      ...style,
      ...(Object.hasOwn(STYLES, name) && STYLES[name]),
      ...link,
      ...(name.startsWith('size:') && { heading: HEADINGS[name] }),
    };
    for (const child of children) this.add(child, inner, depth + Number(name === 'list'));
  }

  /** Without the first line, which repeats the title. */
  write(title: string): string {
    const plain = (text: string) => text.normalize('NFC').replace(/\s+/g, ' ').trim();
    const firstLine = this.lines[0]?.runs.map(({ text }) => text).join('') ?? '';
    const paragraphs: (Paragraph & { runs: Run[] })[] = [];
    let open: Run[] | undefined;
    for (const { depth, runs } of this.lines.slice(plain(firstLine) === plain(title) ? 1 : 0)) {
      const words = runs.filter(({ text }) => text.trim() !== '');
      const heading = depth === 0 && words.every((run) => run.heading) ? words[0]?.heading : undefined;
      const isPlain = depth === 0 && !heading && words.length > 0;
      const own = runs.map((run) => (heading ? { ...run, bold: false } : run.heading ? { ...run, bold: true } : run));
      if (isPlain && open) open.push({ text: '\n' }, ...own);
      else paragraphs.push({ runs: own, heading, item: depth > 0 ? { depth: depth - 1, marker: '-' } : undefined });
      open = isPlain ? (open ?? own) : undefined;
    }
    return writeMarkdown(paragraphs);
  }
}

function addressOf(text: string): string {
  if (/^[a-z][a-z\d+.-]+:/i.test(text)) return text;
  if (/^~?\//.test(text)) return `file://${text}`;
  return text.includes('@') ? `mailto:${text}` : `http://${text}`;
}

function filesIn({ given, real, isFolder }: SourcePath): SourcePath[] {
  if (!isFolder) return [{ given, real, isFolder }];
  const names = readdirSync(real, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name);
  return names.sort().map((name) => ({ given: join(given, name), real: join(real, name), isFolder: false }));
}

async function rootOf({ real }: SourcePath, options: XmlOptions): Promise<XmlElement> {
  const root = await readXmlTree(DISK.readNote(real).bytes, options);
  if (root.name !== 'note') throw new NotexError('unreadable', 'It is not a Tomboy note.');
  return root;
}

const titleOf = (root: XmlElement) => textOf(childElement(root, 'title')).trim();
const isGuid = (name: string) => /^[\da-f-]{36}\.note$/i.test(name);
/** A note is the same wherever its folder is, unless its name is not the unique one that Tomboy gives. */
const sourceOf = ({ real }: SourcePath) => `tomboy:${isGuid(basename(real)) ? basename(real).toLowerCase() : real}`;

async function* readNotes(files: readonly SourcePath[], options: ReadOptions): AsyncGenerator<ImportItem> {
  const byTitle = new Map<string, string>();
  for (const file of files)
    await rootOf(file, options).then(
      (root) => byTitle.set(fold(titleOf(root)), sourceOf(file)),
      () => undefined,
    );
  const notebooks = new Set<string>();

  yield* readEach(files, async function* (file): AsyncGenerator<ImportItem, void, void> {
    const guesses: string[] = [];
    const root = await rootOf(file, { encoding: options.encoding, onGuess: (guess) => guesses.push(guess) });
    const title = titleOf(root) || basename(file.real).replace(NOTE_FILE, '');
    const tags = childElements(childElement(root, 'tags'), 'tag').map((tag) => textOf(tag).trim());
    if (tags.includes('system:template'))
      return yield { kind: 'skipped', message: t('"{title}" is a template, and was left out.', { title }) };
    const names = tags.filter((tag) => tag.startsWith(NOTEBOOK)).map((tag) => tag.slice(NOTEBOOK.length));
    for (const name of names.filter((one) => !notebooks.has(one))) {
      notebooks.add(name);
      yield { kind: 'total', count: 1 };
      yield {
        kind: 'note',
        note: { source: `tomboy:${NOTEBOOK}${name}`, parents: [], title: name, body: '', container: true },
      };
    }
    const lines = new Lines();
    const text = childElement(root, 'text');
    lines.add(childElement(text, 'note-content') ?? textOf(text), {}, 0);
    const timeOf = (name: string) => readDate(textOf(childElement(root, name)), 'ymd')?.time;
    const mentions = [...lines.targets].flatMap((target) =>
      [byTitle.get(fold(target))].filter((source) => source !== undefined).map((source) => [target, source] as const),
    );
    const note = {
      source: sourceOf(file),
      parents: names.map((name) => `tomboy:${NOTEBOOK}${name}`),
      title,
      body: lines.write(title),
      created: timeOf('create-date'),
      modified: timeOf('last-change-date'),
      tags: tags.filter((tag) => !tag.startsWith('system:')),
      mentions: new Map(mentions),
    };
    yield { kind: 'note', note };
    for (const guess of guesses) yield { kind: 'warning', message: guessWarning(file.given, guess) };
  });
}

/** Tomboy, Gnote and tomboy-ng. */
export const tomboyFormat: Format = {
  name: 'tomboy',
  recognizes(path) {
    const names = filesIn(path).map(({ given }) => given);
    return names.some((name) => NOTE_FILE.test(name)) && !names.some((name) => /\.(md|markdown)$/i.test(name));
  },
  usualPaths() {
    const data = process.env.XDG_DATA_HOME || join(homedir(), '.local/share');
    const inHome = ['.tomboy', '.gnote', '.var/app/org.gnome.Gnote/data/gnote'].map((name) => join(homedir(), name));
    return [...['tomboy', 'gnote', 'tomboy-ng'].map((name) => join(data, name)), ...inHome].filter((path) =>
      existsSync(path),
    );
  },
  open(paths, options) {
    const named = new Set(paths.map(({ real }) => real));
    const all = paths.flatMap(filesIn);
    const files = all.filter(({ real }) => NOTE_FILE.test(real) || named.has(real));
    const others = all.filter((file) => !files.includes(file));
    const items = async function* (): AsyncGenerator<ImportItem> {
      for (const { given } of others)
        yield { kind: 'warning', message: t('{path} is not a note, and was left out.', { path: given }) };
      yield* readNotes(files, options);
    };
    return { count: files.length, items: items() };
  },
};
