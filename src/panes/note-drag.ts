import type { Target } from '../api/tree.js';
import { chosenOf, nameOf, unmark } from '../forms/arranging/chosen.js';
import { targetOfDrop } from '../forms/arranging/drop-target.js';
import type { ListForm } from '../forms/lists/list-form.js';
import { markOf, sameMark, type Mark } from '../forms/lists/marks.js';
import { shortTitle } from '../forms/wording.js';
import { t } from '../i18n/translate.js';
import type { MouseEvent } from '../terminal/events.js';

interface Aim {
  readonly form: ListForm;
  readonly target: Target;
}

/** Notes on their way by mouse, from the press that picked them up to the release. */
export class NoteDrag {
  private readonly marks: readonly Mark[];
  private what: string | undefined;
  private aim: Aim | null = null;

  constructor(
    private readonly source: ListForm,
    private readonly grabbed: Mark,
  ) {
    const chosen = source.chosen();
    this.marks = chosen.some((mark) => sameMark(mark, grabbed)) ? chosen : [grabbed];
  }

  /** False while it is still no more than a click. */
  get hasLeft(): boolean {
    return this.what !== undefined;
  }

  /** `form` is the list under the pointer, if there is one, and the event is relative to it. */
  moveOver(form: ListForm | undefined, event: MouseEvent): void {
    const row = form?.list.rows[form.lineAt(event.y)] ?? null;
    const isAtHome = form === this.source && row !== null && sameMark(markOf(row), this.grabbed);
    if (isAtHome && !this.hasLeft) return;
    this.what ??= nameOf(chosenOf(this.marks));
    this.clear();
    const isInto = row !== null && (event.shift || event.alt || event.ctrl) && form?.isNote(row) === true;
    const isOverRows = form !== undefined && event.y >= form.headerHeight;
    const target = isInto ? { list: row.note.id } : isOverRows ? targetOfDrop(form, row, this.marks) : null;
    if (form && target && !isAtHome) {
      this.aim = { form, target };
      form.dropRow = row;
    }
    this.source.context.slot.host.say(this.describe(this.what));
  }

  async drop(): Promise<void> {
    const { moveTo, showArrival } = await import('../forms/arranging/transfer.js');
    const { aim, source, marks } = this;
    const { host } = source.context.slot;
    this.clear();
    if (!aim) return host.say('');
    const { document } = aim.form;
    const outcome = await moveTo(host, chosenOf(marks), document, aim.target);
    if (marks.length > 1) unmark(source);
    if (aim.target.beside || aim.form !== source) showArrival(aim.form, { document, list: aim.target.list }, outcome);
  }

  clear(): void {
    if (this.aim) this.aim.form.dropRow = null;
    this.aim = null;
  }

  private describe(what: string): string {
    if (!this.aim) return t('Dragging {what}. With Alt or Ctrl held, it drops into a note.', { what });
    const { list, beside } = this.aim.target;
    const title = shortTitle(this.aim.form.document, beside?.id ?? list);
    if (!beside) return t('Move {what} into "{title}"', { what, title });
    return beside.side < 0
      ? t('Move {what} above "{title}"', { what, title })
      : t('Move {what} below "{title}"', { what, title });
  }
}
