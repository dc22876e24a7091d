import type { NoteEdit } from '../../api/notes.js';
import { describeError } from '../../i18n/describe-error.js';
import { NotexError } from '../../model/errors.js';
import type { NoteState } from '../../model/note/note.js';
import type { Settings } from '../../system/settings.js';
import { Field } from '../../widgets/field.js';
import { ATTRIBUTES, type Attribute, type Typed } from './attributes.js';

/** A note's attributes while they are being edited. They stay text until they are saved, so nothing typed is lost. */
export class AttributeFields {
  private readonly fields = new Map<Attribute, Field>();

  constructor(
    private stored: NoteState,
    private readonly onChange: () => void,
  ) {}

  /** Only those that differ from the stored note. */
  get changed(): Typed {
    return Object.fromEntries(this.edited.map((attribute) => [attribute.name, this.fieldOf(attribute).text]));
  }

  set changed(typed: Typed) {
    for (const attribute of ATTRIBUTES)
      this.fieldOf(attribute).text = typed[attribute.name] ?? attribute.spell(this.stored);
  }

  get isChanged(): boolean {
    return this.edited.length > 0;
  }

  fieldOf(attribute: Attribute): Field {
    const field = this.fields.get(attribute) ?? new Field(attribute.spell(this.stored), this.onChange);
    this.fields.set(attribute, field);
    return field;
  }

  reset(stored: NoteState): void {
    this.stored = stored;
    this.changed = {};
  }

  readOne(attribute: Attribute, settings: Settings): NoteEdit {
    const all = Object.fromEntries(ATTRIBUTES.map((each) => [each.name, this.fieldOf(each).text.trim()]));
    return attribute.read(all[attribute.name] ?? '', settings, all, this.stored);
  }

  /** Throws for the first that cannot be read, and names it. */
  read(settings: Settings): NoteEdit {
    return this.edited.reduce<NoteEdit>((edit, attribute) => {
      try {
        return { ...edit, ...this.readOne(attribute, settings) };
      } catch (error) {
        throw new NotexError('invalid', 'The note is not saved yet. {field}: {cause}', {
          field: attribute.label(),
          cause: describeError(error),
        });
      }
    }, {});
  }

  private get edited(): Attribute[] {
    return [...this.fields].flatMap(([attribute, { text }]) =>
      text === attribute.spell(this.stored) ? [] : [attribute],
    );
  }
}
