import type { Document, OpenDocuments } from '../api/workspace.js';
import { describeFailure } from '../forms/failure.js';
import type { IfBusy, Tone } from '../forms/form.js';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { bind, commandFor, type BoundCommand, type Command } from '../keymap/command.js';
import { shownKey } from '../keymap/portable.js';
import { Cancelled, Progress } from '../model/progress.js';
import { Clipboard } from '../system/clipboard.js';
import { useLanguage } from '../system/language.js';
import { saveSettings, type Settings } from '../system/settings.js';
import type { Canvas } from '../terminal/canvas.js';
import { detectCapabilities } from '../terminal/capabilities.js';
import type { Chord, InputEvent, MouseEvent } from '../terminal/events.js';
import { sanitize } from '../terminal/sanitize.js';
import { Terminal } from '../terminal/terminal.js';
import { inform } from '../widgets/dialog.js';
import { isClick, type Close, type Overlay } from '../widgets/overlay.js';
import { drawProgress } from '../widgets/progress-window.js';
import { theme } from '../widgets/theme.js';
import type { App } from './app.js';
import { applySettings } from './apply-settings.js';
import { Bars, type Message } from './bars.js';
import { APP_GROUPS } from './commands/all.js';
import { takeNotices } from './documents/notices.js';
import { checkSize, isTooSmall, paintApp } from './frame-painter.js';
import { Housekeeping } from './housekeeping.js';
import { InputQueue } from './input-queue.js';
import { openContextMenu, openMenuBar } from './menus.js';
import type { Panels } from './panels.js';
import { Pointer } from './pointer.js';
import { Reminders } from './reminders/reminders.js';
import { restorePanels } from './session.js';
import { underSheet } from './sheets.js';

/** Work that ends sooner shows no window, which would only flash. */
const PROGRESS_AFTER_MS = 150;
const PROGRESS_EVERY_MS = 80;

/** The screen manager. A key goes from here to a command, and whatever that changed comes back as one frame. */
export class ScreenManager implements App {
  readonly clipboard = new Clipboard((text) => this.terminal.copy(text));
  readonly reminders: Reminders = new Reminders(this, (text) => {
    if (this.message?.tone !== 'warning') this.message = null;
    this.terminal.alert(text);
  });
  readonly panels: Panels;
  inputCount = 0;
  private readonly terminal: Terminal;
  private readonly housekeeping: Housekeeping;
  private readonly pointer: Pointer;
  private readonly bars = new Bars();
  private appCommands: BoundCommand[] | undefined;
  private readonly overlays: Overlay[] = [];
  private readonly dismissals = new WeakMap<Overlay, () => void>();
  private readonly queue = new InputQueue({
    dispatch: (event) => this.run(() => this.dispatch(event)),
    waitingForUser: () => this.overlays.length,
    prepare: () => this.followCursor(),
    rest: () => this.redraw(),
  });
  private message: Message | null = null;
  private work: { readonly title: string; readonly progress: Progress; isShown: boolean } | null = null;
  private isStale = false;
  private isFrameDue = false;
  private hasUndrawnKey = false;

  constructor(
    readonly documents: OpenDocuments,
    document: Document,
    public settings: Settings,
  ) {
    // Restoring the panels lays out a note, with the theme, clock and spacing of that moment.
    applySettings(settings, detectCapabilities(process.env).colorDepth);
    this.panels = restorePanels(this, document);
    this.pointer = new Pointer(this.panels);
    this.housekeeping = new Housekeeping(this);
    const input = (event: InputEvent) => this.receive(event);
    this.terminal = new Terminal(
      { input, resize: () => this.redraw(), ending: () => this.housekeeping.end() },
      settings,
    );
    this.redraw();
    this.reminders.start();
  }

  commands(): BoundCommand[] {
    const { active } = this.panels;
    const general = (this.appCommands ??= APP_GROUPS.flatMap((group) => bind<App>(group, this)));
    return [...active.commands(), ...(active.form.fillsScreen ? underSheet(general, active) : general)];
  }

  async everyCommand(): Promise<{ command: Command<never>; group: string }[]> {
    const { allCommandGroups } = await import('./command-table.js');
    return allCommandGroups().flatMap(({ title, commands }) => commands.map((command) => ({ command, group: title })));
  }

  shownKey({ keys }: Command<never>): Chord | undefined {
    return shownKey(keys, this.terminal.extendedKeys);
  }

  keyOf(commandId: string): string {
    const command = this.commands().find((bound) => bound.command.id === commandId)?.command;
    return (command && this.shownKey(command)) ?? t('The menu');
  }

  runNamed(commandId: string): unknown {
    return this.commands()
      .find((bound) => bound.command.id === commandId && bound.applies())
      ?.run();
  }

  changeSettings(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    this.appCommands = undefined;
    applySettings(this.settings, this.terminal.colorDepth);
    this.terminal.changeOptions(this.settings);
    if (changes.language !== undefined) useLanguage(changes.language);
    for (const { reader } of this.panels.both) reader.forget();
    saveSettings(changes);
  }

  say(text: string, tone: Tone = 'plain'): void {
    this.message = { text, tone };
  }

  show<Result>(make: (close: Close<Result>) => Overlay): Promise<Result | null> {
    return new Promise((resolve) => {
      const close: Close<Result> = (result) => {
        if (this.overlays.includes(overlay)) this.overlays.splice(this.overlays.indexOf(overlay), 1);
        resolve(result);
      };
      const overlay: Overlay = make(close);
      this.dismissals.set(overlay, () => close(null));
      this.overlays.push(overlay);
      // By then the command that asked is counted as under way.
      queueMicrotask(() => this.queue.drain());
    });
  }

  async withProgress<Result>(
    title: string,
    work: (progress: Progress) => Promise<Result>,
    ifBusy: IfBusy = 'wait',
  ): Promise<Result> {
    let showAt = performance.now() + PROGRESS_AFTER_MS;
    const progress: Progress = new Progress(() => {
      if (performance.now() < showAt || !this.work) return;
      if (progress.waitingFor && ifBusy === 'give up') return progress.cancel();
      showAt = performance.now() + PROGRESS_EVERY_MS;
      this.work.isShown = true;
      this.redraw();
    });
    this.work = { title, progress, isShown: false };
    try {
      return await work(progress);
    } finally {
      this.work = null;
      this.catchUp();
      const erasing = this.documents.all.filter(({ hasErased }) => hasErased);
      if (erasing.length > 0) await (await import('./documents/backups.js')).backUpAtOnce(this, erasing, 'erased');
    }
  }

  suspend<Result>(work: (ending: AbortSignal) => Result): Result {
    return this.terminal.suspend(work);
  }

  get isSuspended(): boolean {
    return this.terminal.isSuspended;
  }

  whenIdle(work: () => unknown): void {
    this.queue.whenIdle(() => this.attempt(work));
  }

  inBackground(work: () => void): void {
    setImmediate(() => (this.work ? this.whenIdle(work) : this.attempt(work)));
  }

  /** Runs a command. Input waits while it is at work, and a failure is shown in a dialog. */
  run(command: () => unknown): void {
    try {
      const result = command();
      if (result instanceof Promise) this.queue.waitFor(result.catch((error: unknown) => this.report(error)));
    } catch (error) {
      this.queue.waitFor(this.report(error));
    }
  }

  redraw(): void {
    if (this.isFrameDue) return;
    this.isFrameDue = true;
    // After all the input that has arrived, so that a burst of keys costs one frame.
    setImmediate(() => {
      this.attempt(() => this.catchUp());
      // A change made elsewhere may have moved a cursor that an editor follows.
      this.queue.drain();
      this.isFrameDue = false;
      this.terminal.draw((canvas) => this.paint(canvas));
    });
  }

  dismissWindows(): void {
    for (const overlay of this.overlays.toReversed()) this.dismissals.get(overlay)?.();
  }

  repaint(): void {
    this.terminal.repaint();
  }

  exit(failure?: unknown): never {
    this.housekeeping.end();
    this.terminal.close();
    for (const notice of takeNotices(this)) console.error(sanitize(notice));
    if (failure !== undefined) console.error(sanitize(`notex: ${describeError(failure)}`));
    process.exit(failure === undefined ? 0 : 1);
  }

  private receive(event: InputEvent): void {
    this.reminders.noticeInput(event);
    const cancels = event.type === 'key' && (event.chord === 'Esc' || event.chord === 'Ctrl-C');
    if (cancels && this.work?.isShown) this.work.progress.cancel();
    else this.queue.push(event);
    this.housekeeping.recordActivity();
  }

  private dispatch(event: InputEvent): unknown {
    if (event.type !== 'mouse' || event.action === 'press') this.inputCount++;
    this.attempt(() => this.catchUp());
    // Drawing is what places things for the mouse, and a slow connection delivers a key and a click together.
    if (event.type !== 'mouse') this.hasUndrawnKey = true;
    else if (this.hasUndrawnKey) this.terminal.draw((canvas) => this.paint(canvas));
    const overlay = this.overlays.at(-1);
    if (isTooSmall(this.terminal) && (overlay || !this.isSafeUnseen(event))) return undefined;
    if (overlay) return overlay.input(this.withClipboard(event));
    if (event.type !== 'mouse' || event.action === 'press') this.message = null;
    if (event.type === 'mouse') return this.mouse(event);
    this.pointer.cancel();
    const { form } = this.panels.active;
    if (event.type === 'paste') return form.paste(event.text);
    form.prepareFor?.(event);
    const command = commandFor(this.commands(), event.chord);
    if (command) return command.run();
    return event.text !== undefined && form.type(event.text);
  }

  /** With nothing on the screen, the user can still quit, and what they are typing into a note is not lost. */
  private isSafeUnseen(event: InputEvent): boolean {
    if (event.type === 'mouse') return false;
    const id = event.type === 'key' ? commandFor(this.commands(), event.chord)?.command.id : undefined;
    return (
      id === 'program.quit' ||
      (this.panels.active.editor !== null && (id === undefined || id === 'text.newLine' || id === 'items.continue'))
    );
  }

  private withClipboard(event: InputEvent): InputEvent {
    return event.type === 'key' && event.chord === 'Ctrl-V' ? { type: 'paste', text: this.clipboard.read() } : event;
  }

  private mouse(event: MouseEvent): unknown {
    const menu = isClick(event) ? this.bars.menuAt(event) : undefined;
    if (menu !== undefined) return openMenuBar(this, menu);
    const key = isClick(event) ? this.bars.keyAt(event) : undefined;
    if (key !== undefined) return commandFor(this.commands(), key)?.run();
    const result = this.pointer.mouse(event);
    return event.action === 'press' && event.button === 'right' ? openContextMenu(this, event) : result;
  }

  documentChanged(): void {
    this.isStale = true;
    this.redraw();
    this.reminders.documentChanged();
    this.housekeeping.recordChange();
  }

  /** Reloads what a change has outdated, and locks the notes that the user has left. */
  private catchUp(): void {
    if (this.work) return;
    const reload = () => {
      if (!this.isStale) return;
      this.isStale = false;
      this.panels.reload();
    };
    reload();
    this.panels.lockNotesLeft(this.documents.all);
    reload();
  }

  /** Takes an editor along with its list's cursor. That saves, so it is done between commands, and keys wait for it. */
  private followCursor(): boolean {
    if (this.overlays.length > 0 || !this.panels.both.some(({ editor }) => editor)) return false;
    this.attempt(() => this.catchUp());
    const editor = this.panels.both.find((panel) => panel.editor?.hasCursorMoved)?.editor;
    if (!editor) return false;
    this.attempt(() =>
      editor.follow().catch((error: unknown) => {
        // Text that was typed ahead for the next note would land in this one.
        this.queue.discard();
        throw error;
      }),
    );
    return true;
  }

  /** Runs work that no key asked for. Input waits for it, and a failure goes to the status line. */
  private attempt(work: () => unknown): void {
    const warn = (error: unknown) => {
      this.say(describeFailure(error), 'warning');
      this.redraw();
    };
    try {
      const result = work();
      if (result instanceof Promise) this.queue.waitFor(result.catch(warn));
    } catch (error) {
      warn(error);
    }
  }

  private async report(error: unknown): Promise<void> {
    this.queue.discard();
    if (error instanceof Cancelled) this.say(describeError(error));
    else await inform(this, t('That did not work'), describeFailure(error));
  }

  private paint(screen: Canvas): void {
    this.hasUndrawnKey = false;
    const canvas = screen.sub(0, 0, screen.width, screen.height, theme.base).fill();
    if (!checkSize(canvas)) return;
    paintApp(canvas, this, this.bars, this.message ?? this.reminders.notice);
    for (const overlay of this.overlays) overlay.draw(canvas);
    if (this.work?.isShown) drawProgress(canvas, this.work.title, this.work.progress);
  }
}
