import { LINK_FORMS, type LinkFormKind } from '../../forms/lists/link-forms.js';
import { NOTE_FORM_KINDS, NOTE_FORMS, type NoteFormKind } from '../../forms/note/note-forms.js';
import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { EDITOR_KINDS, type EditorKind } from '../../system/settings.js';
import type { App } from '../app.js';
import { isNotEditing } from './conditions.js';

const LIST_LABELS: Record<LinkFormKind, string> = { tree: 'Tree', lists: 'Lists', parents: 'Parents' };
const EDITOR_LABELS: Record<EditorKind, string> = {
  text: 'Text editor',
  attributes: 'Attributes editor',
  blocks: 'Blocks editor',
};

const isEditing = (app: App) => !isNotEditing(app);

/** The next of `kinds` that the user has not unticked. */
function nextOf<Kind extends string>(kinds: readonly Kind[], current: Kind, { settings }: App, prefix = ''): Kind {
  const after = kinds.indexOf(current) + 1;
  const inTurn = [...kinds.slice(after), ...kinds.slice(0, after)];
  return inTurn.find((kind) => !settings.hiddenForms.includes(prefix + kind)) ?? current;
}

function nextForm(app: App): void {
  const { form, reader, navigation } = app.panels.active;
  if (form === reader) reader.kind = nextOf(NOTE_FORM_KINDS, reader.kind, app);
  else navigation.nextForm();
}

function nextEditor(app: App): void {
  const { active } = app.panels;
  active.editorKind = nextOf(EDITOR_KINDS, active.editorKind, app, 'editor.');
}

function makeDefault(app: App): void {
  const { editorKind } = app.panels.active;
  app.changeSettings({ defaultEditor: editorKind });
  app.say(t('{editor}: notes now open in this one.', { editor: t(EDITOR_LABELS[editorKind]) }), 'good');
}

function showList(kind: LinkFormKind): Command<App> {
  return {
    id: `form.${kind}`,
    label: LIST_LABELS[kind],
    menu: 'View/Form',
    applies: isNotEditing,
    checked: ({ panels }) => panels.active.navigation.form.kind === kind,
    run({ panels: { active } }) {
      active.navigation.show(kind);
      active.showList();
    },
  };
}

function showNote(kind: NoteFormKind): Command<App> {
  return {
    id: `form.${kind}`,
    label: NOTE_FORMS[kind].label,
    menu: 'View/Form',
    applies: isNotEditing,
    checked: ({ panels }) => panels.active.notePanel.reader.kind === kind,
    run({ panels: { active } }) {
      active.notePanel.reader.kind = kind;
      if (active.notePanel === active) active.showNote();
    },
  };
}

function offer(name: string, label: string): Command<App> {
  const isOffered = ({ settings }: App) => !settings.hiddenForms.includes(name);
  return {
    id: `form.offer.${name}`,
    label,
    menu: 'View/Forms to cycle through',
    checked: isOffered,
    run(app) {
      const others = app.settings.hiddenForms.filter((hidden) => hidden !== name);
      app.changeSettings({ hiddenForms: isOffered(app) ? [...others, name] : others });
    },
  };
}

export const formCommands: CommandGroup<App> = {
  title: 'Forms',
  commands: [
    {
      id: 'form.next',
      label: 'Next form',
      keys: ['F3'],
      menu: 'View',
      bar: 'Form',
      contextual: true,
      applies: isNotEditing,
      run: nextForm,
    },
    {
      id: 'editor.next',
      label: 'Next editor',
      keys: ['F4'],
      menu: 'View',
      bar: 'Editor',
      contextual: true,
      applies: isEditing,
      run: nextEditor,
    },
    {
      id: 'editor.makeDefault',
      label: 'Make this editor the default',
      keys: ['Alt-E'],
      menu: 'View',
      applies: isEditing,
      run: makeDefault,
    },
    ...LINK_FORMS.map(showList),
    ...NOTE_FORM_KINDS.map(showNote),
    ...LINK_FORMS.map((kind) => offer(kind, LIST_LABELS[kind])),
    ...NOTE_FORM_KINDS.map((kind) => offer(kind, NOTE_FORMS[kind].label)),
    ...EDITOR_KINDS.map((kind) => offer(`editor.${kind}`, EDITOR_LABELS[kind])),
  ],
};
