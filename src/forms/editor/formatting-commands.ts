import type { StateCommand } from '@codemirror/state';
import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { colorMark, type Mark, MARKS, NO_STYLES, type StyleName } from '../../markdown/marks.js';
import { readColor } from '../../model/note/colors.js';
import { localDate } from '../../model/time/dates.js';
import type { Point } from '../../terminal/canvas.js';
import { toggleAlignment } from '../../widgets/formatting/alignment.js';
import { deleteParagraph, moveParagraph } from '../../widgets/formatting/arranging.js';
import { indent, outdent } from '../../widgets/formatting/indent.js';
import { linkAtCursor } from '../../widgets/formatting/link-at.js';
import { cycleList, renumberLists, toggleCheckbox, toggleDone, toggleList } from '../../widgets/formatting/lists.js';
import { joinLines, toggleHeading, toggleTitleHeading } from '../../widgets/formatting/paragraphs.js';
import type { Pen } from '../../widgets/formatting/pen.js';
import type { Typist } from '../../widgets/formatting/typist.js';
import { MenuOverlay } from '../../widgets/menu.js';
import type { Editor } from './editor.js';

/** The text editor, as these commands see it. */
interface Writing {
  readonly editor: Editor;
  readonly typist: Typist;
  readonly corner: Point;
  isInTitle: boolean;
  paste(text: string): void;
}

type Run = (form: Writing) => unknown;
type Entry = Omit<Command<Writing>, 'menu'>;

/** One line of a small menu, which its letter chooses. */
interface Choice {
  readonly letter: string;
  readonly label: string;
  readonly run: Run;
}

const STYLE_LABELS: Readonly<Record<StyleName, string>> = {
  bold: 'Bold',
  italic: 'Italic',
  underline: 'Underline',
  strike: 'Strike through',
  highlight: 'Highlight',
  color: 'Colour',
};

export function serializeStyles(pen: Pen): string {
  return pen.marks.map(({ style }) => t(STYLE_LABELS[style])).join(', ');
}

function report(isDone: boolean, form: Writing): void {
  if (!isDone) form.editor.slot.host.say(t('That changes nothing here.'));
}

function edit(command: StateCommand): Run {
  return (form) => report(form.typist.run(command), form);
}

function toggle(mark: Mark): Run {
  return (form) => report(form.typist.pen.toggle(mark), form);
}

function style(name: keyof typeof MARKS, ...keys: string[]): Entry {
  return { id: `format.${name}`, label: STYLE_LABELS[name], keys, run: toggle(MARKS[name]) };
}

function choose(heading: () => string, choices: readonly Choice[]): Run {
  return async (form) => {
    const items = choices.map(({ letter, label, run }) => ({
      key: letter,
      label: t(label),
      value: run,
      isEnabled: true,
    }));
    const menu = { heading: heading(), corner: form.corner, items };
    (await form.editor.slot.host.show<Run>((close) => new MenuOverlay([menu], 0, close)))?.(form);
  };
}

function color({ letter, label }: Omit<Choice, 'run'>): Choice {
  return { letter, label, run: toggle(colorMark(readColor(label) ?? '')) };
}

const COLORS: readonly Choice[] = [
  color({ letter: 'R', label: 'Red' }),
  color({ letter: 'O', label: 'Orange' }),
  color({ letter: 'Y', label: 'Yellow' }),
  color({ letter: 'G', label: 'Green' }),
  color({ letter: 'C', label: 'Cyan' }),
  color({ letter: 'B', label: 'Blue' }),
  color({ letter: 'P', label: 'Purple' }),
  color({ letter: 'E', label: 'Grey' }),
  { letter: 'N', label: 'No colour', run: (form) => report(form.typist.pen.set(new Map([['color', null]])), form) },
];

const SHAPES: readonly (Choice & Entry)[] = [
  { id: 'paragraph.heading1', letter: '1', label: 'Heading 1', run: edit(toggleHeading(1)) },
  { id: 'paragraph.heading2', letter: '2', label: 'Heading 2', run: edit(toggleHeading(2)) },
  { id: 'paragraph.heading3', letter: '3', label: 'Heading 3', run: edit(toggleHeading(3)) },
  { id: 'paragraph.plain', letter: '0', label: 'Plain text', run: edit(toggleHeading(0)) },
  { id: 'paragraph.left', letter: 'L', label: 'Align left', run: edit(toggleAlignment('left')) },
  { id: 'paragraph.center', letter: 'C', label: 'Centre', run: edit(toggleAlignment('center')) },
  { id: 'paragraph.right', letter: 'R', label: 'Align right', run: edit(toggleAlignment('right')) },
  { id: 'paragraph.justify', letter: 'J', label: 'Justify', run: edit(toggleAlignment('justify')) },
];

function insertTitle(form: Writing): void {
  const title = form.editor.editing.title.text.trim();
  if (title === '') return form.editor.slot.host.say(t('The note has no title yet.'));
  form.isInTitle = false;
  form.typist.run(toggleTitleHeading(title));
}

function follow(form: Writing): unknown {
  const { slot, editing } = form.editor;
  const link = linkAtCursor(editing.text.state);
  return link
    ? slot.follow(editing.document, link)
    : slot.host.say(t('The cursor is on no mention, address or hashtag.'));
}

const isInText = (form: Writing) => !form.isInTitle;

function inMenu(menu: Command<Writing>['menu'], entries: readonly Entry[]): Command<Writing>[] {
  return entries.map((entry) => ({ menu, applies: isInText, ...entry }));
}

export const formattingCommands: CommandGroup<Writing> = {
  title: 'Formatting',
  commands: [
    ...inMenu('Edit/Style', [
      style('bold', 'Ctrl-B', 'Alt-B'),
      style('italic', 'Ctrl-I', 'Alt-I'),
      style('underline', 'Ctrl-U'),
      style('strike', 'Alt-S'),
      style('highlight', 'Alt-K'),
      { id: 'format.color', label: 'Colour…', keys: ['Alt-C'], run: choose(() => t('Colour'), COLORS) },
      {
        id: 'format.clear',
        label: 'Clear',
        keys: ['Alt-0'],
        run: (form) => report(form.typist.pen.set(NO_STYLES), form),
      },
    ]),
    ...inMenu('Edit/Paragraph', [
      {
        id: 'paragraph.choose',
        label: 'Heading or alignment…',
        keys: ['Alt-A'],
        run: choose(() => t('Paragraph'), SHAPES),
      },
      ...SHAPES,
      { id: 'paragraph.indent', label: 'Indent', keys: ['Alt->'], run: edit(indent) },
      { id: 'paragraph.outdent', label: 'Unindent', keys: ['Alt-<'], run: edit(outdent) },
      { id: 'paragraph.up', label: 'Move up', keys: ['Ctrl-Shift-Up', 'Alt-Up'], run: edit(moveParagraph(-1)) },
      { id: 'paragraph.down', label: 'Move down', keys: ['Ctrl-Shift-Down', 'Alt-Down'], run: edit(moveParagraph(1)) },
      { id: 'paragraph.join', label: 'Join the lines', keys: ['Alt-Q', 'Ctrl-Alt-Shift-P'], run: edit(joinLines) },
      { id: 'paragraph.delete', label: 'Delete', keys: ['Ctrl-Shift-Y', 'Alt--'], run: edit(deleteParagraph) },
    ]),
    ...inMenu('Edit/List', [
      { id: 'items.cycle', label: 'Next style', keys: ['Ctrl-.', 'Alt-L'], run: edit(cycleList) },
      { id: 'items.bullet', label: 'Bullets', run: edit(toggleList('bullet')) },
      { id: 'items.number', label: 'Numbers', run: edit(toggleList('number')) },
      { id: 'items.capital', label: 'Capital letters', run: edit(toggleList('capital')) },
      { id: 'items.small', label: 'Small letters', run: edit(toggleList('small')) },
      { id: 'items.none', label: 'No list', run: edit(toggleList('none')) },
      { id: 'items.renumber', label: 'Renumber', keys: ['Ctrl-Alt-.', 'Alt-/'], run: edit(renumberLists) },
      { id: 'items.checkbox', label: 'Checkbox', keys: ['Ctrl-T'], run: edit(toggleCheckbox) },
      { id: 'items.done', label: 'Done, or open again', keys: ['Ctrl-D'], run: edit(toggleDone) },
    ]),
    {
      id: 'items.continue',
      label: 'Next item; on an empty one, end the list',
      keys: ['Enter'],
      applies: (form) => isInText(form) && form.typist.handlesEnter,
      run: (form) => form.typist.enter(),
    },
    ...inMenu('Go', [{ id: 'text.follow', label: 'Follow the link', keys: ['Ctrl-Enter', 'Alt-Enter'], run: follow }]),
    ...inMenu('Edit/Insert', [
      {
        id: 'insert.date',
        label: "Today's date",
        keys: ['Alt-;', 'Ctrl-Alt-Shift-D'],
        applies: () => true,
        run: (form) => form.paste(localDate(Date.now())),
      },
      // The Enter chords reach it only from the title.
      {
        id: 'insert.title',
        label: 'The title as a heading',
        keys: ['Alt-#', 'Ctrl-Enter', 'Alt-Enter'],
        applies: () => true,
        run: insertTitle,
      },
    ]),
  ],
};
