import { bind } from '../../keymap/command.js';
import type { Document } from '../../store/document.js';
import { repairPath } from '../../store/paths.js';
import { asObject, type JsonObject } from '../../system/json-file.js';
import { arrangingCommands, filingCommands } from '../arranging/commands.js';
import type { Place, Seat } from '../form.js';
import { listCommands } from './commands.js';
import { Jumps, type Visit } from './jumps.js';
import { LINK_FORMS, LinkForms, type LinkFormKind } from './link-forms.js';
import type { ListContext, ListForm } from './list-form.js';
import { Ticks } from './marks.js';
import { listMouse } from './mouse.js';
import { selectingCommands } from './selecting.js';
import { sortingCommands } from './sorting.js';

export const LIST_GROUPS = [listCommands, filingCommands, arrangingCommands, selectingCommands, sortingCommands];

/** Where one panel is: its document, its form, and how it left the documents that it showed before. */
export class Navigation {
  readonly jumps = new Jumps();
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
    this.jumps.record(this.visit);
    this.goTo(place);
  }

  /** Back or forward through the jumps. */
  retrace(direction: 1 | -1): void {
    const visit = this.jumps.go(direction, this.visit);
    if (visit) this.goTo({ ...visit, document: this.context.seat.host.documents.open(visit.file) });
  }

  /** Lets go of a document that is about to be closed. */
  forget(document: Document): void {
    if (this.context.ticks.all.some((mark) => mark.document === document)) this.context.ticks.clear();
  }

  reload(): void {
    this.context.ticks.prune();
    this.form.selection.prune();
    this.form.reload();
  }

  save(): JsonObject {
    return Object.fromEntries([...this.left, [this.document.path, this.links.save()]]);
  }

  private get visit(): Visit {
    const { document, path, isInside } = this.form.place;
    return { file: document.path, path, isInside };
  }

  private goTo(place: Place): void {
    this.switchTo(place.document);
    this.form.goTo({ ...place, path: repairPath(place.document, place.path) });
  }

  private linksOf(document: Document): LinkForms {
    return new LinkForms(this.context, document, asObject(this.left.get(document.path)));
  }
}
