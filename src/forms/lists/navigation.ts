import { repairPath } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { bind } from '../../keymap/command.js';
import { asObject, type JsonObject } from '../../system/json-file.js';
import { arrangingCommands, filingCommands } from '../arranging/commands.js';
import type { Place, Slot } from '../form.js';
import { listCommands } from './commands.js';
import type { FinderForm } from './finder-form.js';
import { Jumps, type Visit } from './jumps.js';
import { LINK_FORMS, LinkForms, type LinkFormKind } from './link-forms.js';
import type { ListContext, ListForm } from './list-form.js';
import { Ticks } from './marks.js';
import { listMouse } from './mouse.js';
import { selectingCommands } from './selecting.js';
import { sortingCommands } from './sorting.js';
import { totalCommands } from './totals.js';

export const LIST_GROUPS = [
  listCommands,
  filingCommands,
  arrangingCommands,
  selectingCommands,
  sortingCommands,
  totalCommands,
];

export type FinderName = 'search' | 'schedule' | 'released';
export type MakeFinder<Finder> = new (context: ListContext, document: Document) => Finder;

/** Where one panel is: its category and form, its main document, and how it left the ones that it showed before. */
export class Navigation {
  readonly jumps = new Jumps();
  private readonly context: ListContext;
  private main: LinkForms;
  /** By the document's path. */
  private readonly left: Map<string, unknown>;
  /** Each keeps its query and its cursor while the user is elsewhere. */
  private readonly finders = new Map<FinderName, FinderForm>();
  /** Outside the main navigation: the finder, and its current note's surroundings if F3 has led to those. */
  private away: { readonly name: FinderName; readonly finder: FinderForm; around: LinkForms | null } | null = null;

  constructor(slot: Slot, document: Document, saved: JsonObject = {}) {
    const commandsOf = (form: ListForm) => LIST_GROUPS.flatMap((group) => bind(group, form));
    this.context = { slot, ticks: new Ticks(), commandsOf, mouse: listMouse };
    this.left = new Map(Object.entries(saved));
    this.main = this.linksOf(document);
  }

  get form(): ListForm {
    return this.away?.around?.form ?? this.away?.finder ?? this.main.form;
  }

  /** The main one. */
  get document(): Document {
    return this.main.document;
  }

  get category(): FinderName | undefined {
    return this.away?.name;
  }

  get isMain(): boolean {
    return this.away === null;
  }

  /** True once F3 has led from a finder to its current note's surroundings. */
  get hasLeftFinder(): boolean {
    return Boolean(this.away?.around);
  }

  /** Shows the current note in another form of this category. */
  show(kind: LinkFormKind): void {
    const { away } = this;
    if (away && !away.around) {
      const { place } = away.finder;
      away.around = new LinkForms({ ...this.context, ticks: new Ticks() }, place.document, { form: kind });
      away.around.form.goTo(place);
      away.finder.leave();
      const { host } = this.context.slot;
      host.say(t('{key} returns to the results.', { key: host.keyOf('go.results') }));
    } else (away?.around ?? this.main).show(kind);
  }

  nextForm(): void {
    const { hiddenForms } = this.context.slot.host.settings;
    const { away } = this;
    const offered = (kinds: readonly LinkFormKind[]) => kinds.find((kind) => !hiddenForms.includes(kind));
    const later = offered(LINK_FORMS.slice(LINK_FORMS.findIndex((kind) => kind === this.form.kind) + 1));
    const next = later ?? (away ? undefined : offered(LINK_FORMS));
    if (next) this.show(next);
    else this.returnToFinder();
  }

  returnToFinder(): void {
    if (this.away) this.enter(this.away.name, this.away.finder);
  }

  /** Goes to search or another finder, which is made when it is first needed. */
  showFinder<Finder extends FinderForm>(name: FinderName, Make: MakeFinder<Finder>): Finder {
    const earlier = this.finders.get(name);
    const finder = earlier instanceof Make ? earlier : new Make(this.context, this.document);
    this.finders.set(name, finder);
    this.enter(name, finder);
    return finder;
  }

  showMain(): void {
    if (!this.away) return;
    this.away.finder.leave();
    this.away = null;
    this.reload();
  }

  switchTo(document: Document): void {
    this.showMain();
    if (document === this.document) return;
    this.remember();
    this.context.ticks.clear();
    this.main = this.linksOf(document);
    for (const finder of this.finders.values()) finder.home = document;
  }

  jumpTo(place: Place): void {
    this.jumps.record(this.visit);
    this.goTo(place);
  }

  /** Back or forward through the jumps. */
  retrace(direction: 1 | -1): void {
    const visit = this.jumps.go(direction, this.visit);
    const [name, finder] = [...this.finders].find(([known]) => known === visit?.finder) ?? [];
    if (name && finder) this.enter(name, finder);
    else if (visit) this.goTo({ ...visit, document: this.context.slot.host.documents.openOrLock(visit.file) });
  }

  /** Lets go of a document that is about to be closed. */
  forget(document: Document): void {
    this.showMain();
    this.finders.clear();
    if (this.context.ticks.all.some((mark) => mark.document === document)) this.context.ticks.clear();
  }

  reload(): void {
    this.context.ticks.prune();
    this.form.selection.prune();
    this.form.reload();
  }

  /** The main navigation only: a query is the user's text, and none goes into the state file. */
  save(): JsonObject {
    this.remember();
    return Object.fromEntries(this.left);
  }

  private remember(): void {
    if (!this.document.isLocked) this.left.set(this.document.path, this.main.save());
  }

  private get visit(): Visit {
    const { document, path, isInside } = this.form.place;
    return { file: document.path, path, isInside, finder: this.away?.name };
  }

  private enter(name: FinderName, finder: FinderForm): void {
    this.away?.finder.leave();
    this.away = { name, finder, around: null };
    finder.reload();
  }

  private goTo(place: Place): void {
    this.switchTo(place.document);
    this.form.goTo({ ...place, path: repairPath(place.document, place.path) });
  }

  private linksOf(document: Document): LinkForms {
    return new LinkForms(this.context, document, asObject(this.left.get(document.path)));
  }
}
