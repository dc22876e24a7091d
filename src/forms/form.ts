import type { NoteRow, Path } from '../api/lists.js';
import type { Destination } from '../api/notes.js';
import type { Document, OpenDocuments } from '../api/workspace.js';
import type { BoundCommand } from '../keymap/command.js';
import type { NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Clipboard } from '../system/clipboard.js';
import type { Settings } from '../system/settings.js';
import type { Canvas } from '../terminal/canvas.js';
import type { KeyEvent, MouseEvent } from '../terminal/events.js';
import type { LinkTarget } from '../widgets/markdown/view.js';
import type { Overlays } from '../widgets/overlay.js';
import type { Direction } from '../widgets/virtual-list.js';

/** What a panel shows. */
export interface Form {
  /** `Tree`, for the panel's corner. */
  readonly name: string;
  readonly heading: string;
  readonly footer: string;
  readonly status: string;
  /** It takes the room of both panels. */
  readonly fillsScreen?: boolean;
  draw(canvas: Canvas, focused: boolean): void;
  commands(): BoundCommand[];
  /** For a form that fills in the background: comes before a key's command is looked for. */
  prepareFor?(key: KeyEvent): void;
  /** Gets the keys that type something and run no command. */
  type(text: string): unknown;
  paste(text: string): unknown;
  mouse(event: MouseEvent): unknown;
}

/** A form that lies over the panels until it is closed, such as the task grid. */
export interface Sheet extends Form {
  readonly fillsScreen: true;
  readonly document: Document;
  /** Follows a change to the document. */
  reload(): void;
  /** Saves what is being typed. False if that is refused; the form then shows why. */
  finish?(): Promise<boolean>;
}

export interface Place {
  readonly document: Document;
  readonly path: Path;
  /** Within the note's own list, with no child chosen. */
  readonly isInside?: boolean;
}

/** A note as a list shows it. */
export interface ListRow {
  readonly document: Document;
  readonly note: NoteRow;
  /** The note whose child it is here; null in lists of another kind. */
  readonly parent: NoteId | null;
}

/** The side of a list form that other forms use. */
export interface Navigator {
  readonly document: Document;
  readonly current: ListRow | null;
  readonly place: Place;
  /** Where a note added now would go. */
  readonly destination: Destination;
  /** Folded terms to highlight in the current note. */
  readonly terms: readonly string[];
  /** Takes the place of the editor, in a list that adds notes in its own way. */
  add?(): Promise<void>;
  /** False when there is no further note. */
  step(direction: Direction): boolean;
  /** Puts the cursor on a note that has just come to `where`. */
  reveal(id: NoteId, where: Destination): void;
}

export type Tone = 'plain' | 'good' | 'warning';

/** What a write does behind a writer that takes long. One that gives up fails as if it were cancelled. */
export type IfBusy = 'wait' | 'give up';

/** What the screen manager does for every form. */
export interface Host extends Overlays {
  readonly settings: Settings;
  readonly clipboard: Clipboard;
  readonly documents: OpenDocuments;
  /** How many keys and clicks there have been. It tells background work whether the user has moved on. */
  readonly inputCount: number;
  changeSettings(changes: Partial<Settings>): void;
  /** Shows a line in the status bar until the next key. */
  say(message: string, tone?: Tone): void;
  /** The key to name in a hint: one that works in this terminal. */
  keyOf(commandId: string): string;
  /**
   * Runs a write or other long work. If it lasts, a window shows its progress or what it waits for, and cancels it.
   * Keys typed meanwhile wait, and the forms are up to date when it ends.
   */
  withProgress<Result>(title: string, work: (progress: Progress) => Promise<Result>, ifBusy?: IfBusy): Promise<Result>;
  /** Hands the terminal to another program while `work` runs. `ending` asks it to stop, as notex must end. */
  suspend<Result>(work: (ending: AbortSignal) => Result): Result;
  /** Starts a command from outside the command table, such as a click on a link. */
  run(command: () => unknown): void;
  /** Runs a command by its id, if it applies here. */
  runNamed(commandId: string): unknown;
  /** Runs work that no key started, once no command is under way. A failure goes to the status line. */
  whenIdle(work: () => unknown): void;
  /** Runs a slice of work that only reads, after the input that is waiting. */
  inBackground(work: () => void): void;
  /** Only a change that no input caused needs this. */
  redraw(): void;
}

/** A panel, as the forms in it see it. */
export interface Slot {
  readonly host: Host;
  /** The list that this panel shows, or the one that it follows. */
  readonly navigator: Navigator;
  /** The other panel's list, when the panels are independent. */
  readonly opposite: Navigator | null;
  /** Goes somewhere else, in a way that Back retraces. */
  jumpTo(place: Place): void;
  /** Goes to search, with this query or else the last. */
  search(query?: string): Promise<void>;
  /** Goes where a link in the note being edited leads. */
  follow(document: Document, link: LinkTarget): unknown;
  showNote(): void;
  showList(): void;
  closeEditor(): void;
  openSheet(sheet: Sheet): void;
  /** Uncovers what the top sheet was opened from. */
  closeSheet(): void;
  /** The text of a note that the other panel is editing, as it stands there. */
  unsavedText(document: Document, id: NoteId): string | undefined;
}
