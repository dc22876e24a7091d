import { bind } from '../../keymap/command.js';
import type { Document } from '../../store/document.js';
import { repairPath } from '../../store/paths.js';
import { asObject, type JsonObject } from '../../system/json-file.js';
import type { Place, Seat } from '../form.js';
import { listCommands } from './commands.js';
import { LINK_FORMS, LinkForms, type LinkFormKind } from './link-forms.js';
import type { ListContext, ListForm } from './list-form.js';
import { Ticks } from './marks.js';
import { listMouse } from './mouse.js';

export const LIST_GROUPS = [listCommands];

/** Where one panel is: its document, its form, and how it left the documents that it showed before. */
export class Navigation {
  private readonly context: ListContext;
  private links: LinkForms;
  /** By the document's path. */
  private readonly left: Map<string, unknown>;

  constructor(seat: Seat, document: Document, saved: JsonObject = {}) {
    const commandsOf = (form: ListForm) => LIST_GROUPS.flatMap((group) => bind(group, form));
    this.context = { seat, ticks: new Ticks(), commandsOf, mouse: listMouse };
    this.left = new Map(Object.entries(saved));
    this.links = this.linksOf(document);
  }

  get form(): ListForm {
    return this.links.form;
  }

  get document(): Document {
    return this.links.document;
  }

  show(kind: LinkFormKind): void {
    this.links.show(kind);
  }

  nextForm(): void {
    const { hiddenForms } = this.context.seat.host.settings;
    const after = LINK_FORMS.findIndex((kind) => kind === this.form.kind) + 1;
    const inTurn = [...LINK_FORMS.slice(after), ...LINK_FORMS.slice(0, after)];
    const next = inTurn.find((kind) => !hiddenForms.includes(kind));
    if (next) this.show(next);
  }

  switchTo(document: Document): void {
    if (document === this.document) return;
    this.left.set(this.document.path, this.links.save());
    this.context.ticks.clear();
    this.links = this.linksOf(document);
  }

  jumpTo(place: Place): void {
    this.switchTo(place.document);
    this.form.goTo({ ...place, path: repairPath(place.document, place.path) });
  }

  reload(): void {
    this.context.ticks.prune();
    this.form.selection.prune();
    this.form.reload();
  }

  save(): JsonObject {
    return Object.fromEntries([...this.left, [this.document.path, this.links.save()]]);
  }

  private linksOf(document: Document): LinkForms {
    return new LinkForms(this.context, document, asObject(this.left.get(document.path)));
  }
}
