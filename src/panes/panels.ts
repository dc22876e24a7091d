import { lockUnusedNotes } from '../api/startup/keyring.js';
import type { Document } from '../api/workspace.js';
import { describeFailure } from '../forms/failure.js';
import type { Form, Host } from '../forms/form.js';
import { Navigation } from '../forms/lists/navigation.js';
import type { NoteId } from '../model/note/note.js';
import { asObject, type JsonObject } from '../system/json-file.js';
import type { Canvas, Point, Rect } from '../terminal/canvas.js';
import { drawFrame } from '../widgets/frame.js';
import { Hotspots, NOWHERE } from '../widgets/overlay.js';
import { drawCentred } from '../widgets/paragraph.js';
import { theme } from '../widgets/theme.js';
import { Panel, type Pair } from './panel.js';
import { Split, type Side } from './split.js';

export interface PanelStart {
  readonly document: Document;
  readonly saved: JsonObject;
}

/** A note that cannot be read, in a damaged file say, must not end the program and with it the other panel's editor. */
function drawOrExplain(form: Form, canvas: Canvas, focused: boolean): void {
  try {
    form.draw(canvas, focused);
  } catch (error) {
    drawCentred(canvas.fill(), describeFailure(error), theme.warning);
  }
}

/** The two panels: which is active, which leads, and where they are drawn. */
export class Panels implements Pair {
  readonly split = new Split();
  both: readonly [Panel, Panel];
  active: Panel;
  /** Only the note is on the screen. */
  isTextOnly = false;
  /** Whether a list had the focus before that. */
  cameFromList = false;
  /** In dependent mode, the panel with the list. */
  private leader: Panel | null = null;
  readonly interiors = new Hotspots<Panel>();
  private area = NOWHERE;

  constructor(host: Host, [first, second]: readonly [PanelStart, PanelStart]) {
    const panelOf = ({ document, saved }: PanelStart) => new Panel(host, this, document, asObject(saved.navigation));
    this.both = [panelOf(first), panelOf(second)];
    this.active = this.leader = this.both[0];
  }

  get isDependent(): boolean {
    return this.leader !== null;
  }

  /** Text-only mode ends by itself when the user goes back to a list. */
  get showsTextOnly(): boolean {
    return (this.isTextOnly &&= this.active.form !== this.active.own.form) && !this.active.form.fillsScreen;
  }

  get other(): Panel {
    return this.otherThan(this.active);
  }

  sideOf(panel: Panel): Side {
    return panel === this.both[0] ? 0 : 1;
  }

  otherThan(panel: Panel): Panel {
    return panel === this.both[0] ? this.both[1] : this.both[0];
  }

  leaderOf(panel: Panel): Panel {
    return this.leader ?? panel;
  }

  activate(panel: Panel): void {
    this.active = panel;
  }

  /** Null makes the panels independent, each as it is. */
  lead(panel: Panel | null): void {
    this.leader = panel;
  }

  swap(): void {
    this.both = [this.both[1], this.both[0]];
  }

  /** The list goes to the left, and the other panel shows its notes. */
  makeDependent(): void {
    this.leader = this.active;
    this.active.showsNote = false;
    if (this.sideOf(this.active) === 1) this.swap();
  }

  /** The other panel gets a copy of the list. */
  makeIndependent(): void {
    const leader = this.leaderOf(this.active);
    const follower = this.otherThan(leader);
    follower.own = new Navigation(follower, leader.own.document, leader.own.save());
    follower.showsNote = false;
    this.leader = null;
  }

  grow(side: Side): void {
    this.showAlone(this.split.grow(side, this.sideOf(this.active)));
  }

  /** Brings the lists up to date with their documents. */
  reload(): void {
    const still = this.both.filter(({ editor }) => editor && !editor.hasCursorMoved);
    for (const panel of this.both) if (!panel.follows) panel.own.reload();
    for (const sheet of this.both.flatMap(({ sheets }) => sheets)) sheet.reload();
    for (const panel of still) {
      // A cursor that was pushed on by a change must not take the editor away from under the user's hands.
      if (panel === this.active || panel.editor?.editing.isChanged) panel.editor?.stay();
      panel.editor?.catchUp();
    }
  }

  /** Makes the lists anew, each as it was left, after `change` has locked or unlocked a document. */
  renew(document: Document, change: () => void): void {
    const states = this.both.map(({ own }) => own.save());
    for (const panel of this.both) panel.dropSheetsOf(document);
    change();
    this.both.forEach((panel, side) => {
      panel.own.forget(document);
      panel.reader.forget();
      if (panel.own.document === document) panel.own = new Navigation(panel, document, states[side]);
    });
  }

  /** An encrypted note locks again as soon as no panel is on it. */
  lockNotesLeft(documents: readonly Document[]): void {
    for (const document of documents) {
      const isOn = (id: NoteId) => (panel: Panel) =>
        panel.isEditing(document, id) ||
        (panel.navigator.document === document && panel.navigator.current?.note.id === id);
      lockUnusedNotes(document, (id) => this.both.some(isOn(id)));
    }
  }

  draw(area: Canvas): void {
    this.interiors.clear();
    this.area = area.bounds;
    if (this.showsTextOnly) return drawOrExplain(this.active.form, this.interiors.add(area, this.active), true);
    this.split.divide(area, this.sideOf(this.active), this.active.form.fillsScreen).forEach((canvas, side) => {
      const panel = this.both[side];
      if (!canvas || !panel) return;
      const { form } = panel;
      const isActive = panel === this.active;
      const interior = this.interiors.add(canvas.sub(1, 1, canvas.width - 2, canvas.height - 2), panel);
      drawOrExplain(form, interior, isActive);
      // After the form, whose position is known only once it has been laid out.
      drawFrame(canvas, isActive, {
        title: form.heading,
        corner: form.name,
        footer: panel.navigator.document.isBusy ? '' : form.footer,
      });
    });
  }

  /** The interior of the active panel, as last drawn. */
  get activeBounds(): Rect {
    return this.interiors.of(this.active) ?? this.area;
  }

  dragDivider(point: Point): void {
    this.showAlone(this.split.dragTo(point, this.area));
  }

  isOnDivider(point: Point): boolean {
    const first = this.interiors.of(this.both[0]) ?? NOWHERE;
    const distance = this.split.isStacked ? point.y - first.y - first.height : point.x - first.x - first.width;
    return (distance === 0 || distance === 1) && !this.active.form.fillsScreen;
  }

  private showAlone(side: Side | undefined): void {
    if (side !== undefined) this.active = this.both[side];
  }
}
