import { plural, t } from '../i18n/translate.js';
import { countCharacters } from '../model/note/note.js';
import { allCommandGroups } from '../panes/command-table.js';
import type { Canvas } from '../terminal/canvas.js';
import type { Chord, InputEvent } from '../terminal/events.js';
import { requireTerminal, Terminal, type TerminalListener } from '../terminal/terminal.js';
import { truncate } from '../terminal/width.js';
import { settingsWithWarnings } from './settings.js';

export interface Press {
  readonly bytes: string;
  /** Null for bytes that mean no key. */
  readonly chord: string | null;
  readonly commands: readonly string[];
}

/** Twice, so that the key itself can be tried too. */
const LEAVING_CHORD = 'Ctrl-C';
const CHORD_COLUMN = 24;
const COMMANDS_COLUMN = 44;
const HEADER_ROWS = 4;
/** Longer than the decoder waits for the rest of a key. */
const SETTLE_MS = 600;
// eslint-disable-next-line no-control-regex
const TERMINAL_REPLY = /\x1b\[(?:\?[\d;]*[cu]|>4;?\d*m)/g;

/** As `printf` would take them: `\e[1;5A`. Each character of `bytes` is one byte. */
function spell(bytes: string): string {
  return bytes.replace(/[^!-[\]-~]/g, (byte) =>
    byte === '\x1b' ? '\\e' : `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function commandsWith(chord: Chord): string[] {
  return allCommandGroups().flatMap(({ title, commands }) =>
    commands.filter(({ keys }) => keys?.includes(chord)).map(({ label }) => `${t(label)} (${t(title)})`),
  );
}

function nameOf(event: InputEvent): string {
  if (event.type === 'key') return event.chord;
  if (event.type === 'mouse') return t('Mouse {action}', { action: event.action });
  return plural(countCharacters(event.text), 'Paste, {count} character', 'Paste, {count} characters');
}

class KeyViewer implements TerminalListener {
  private readonly terminal = new Terminal(this, settingsWithWarnings());
  private readonly presses: Press[] = [];
  /** Bytes that no key has claimed yet. */
  private pending = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly done: (presses: readonly Press[]) => void) {}

  bytes(chunk: Buffer): void {
    this.pending = (this.pending + chunk.toString('latin1')).replace(TERMINAL_REPLY, '');
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.pending !== '' && this.record(null, []), SETTLE_MS);
  }

  input(event: InputEvent): void {
    const name = nameOf(event);
    if (name === LEAVING_CHORD && this.presses.at(-1)?.chord === name) {
      clearTimeout(this.timer);
      this.terminal.close();
      this.done(this.presses);
    } else this.record(name, event.type === 'key' ? commandsWith(event.chord) : []);
  }

  resize(): void {
    this.terminal.draw((canvas) => this.paint(canvas));
  }

  ending(): void {
    clearTimeout(this.timer);
  }

  /** Of several keys that arrive together, the first shows the bytes of all. */
  private record(chord: string | null, commands: readonly string[]): void {
    this.presses.push({ bytes: spell(this.pending), chord, commands });
    this.pending = '';
    this.resize();
  }

  private paint(canvas: Canvas): void {
    const row = (y: number, [bytes = '', chord = '', commands = '']: readonly string[], bold = false) => {
      canvas.text(0, y, truncate(bytes, CHORD_COLUMN - 1), { bold });
      canvas.text(CHORD_COLUMN, y, truncate(chord, COMMANDS_COLUMN - CHORD_COLUMN - 1), { bold });
      canvas.text(COMMANDS_COLUMN, y, truncate(commands, canvas.width - COMMANDS_COLUMN), { bold });
    };
    canvas.fill();
    canvas.text(0, 0, t('Press any key. To leave, press {chord} twice.', { chord: LEAVING_CHORD }));
    const support = this.terminal.extendedKeys
      ? t('The terminal confirms that it sends chords such as Ctrl-1.')
      : t('The terminal does not confirm that it sends chords such as Ctrl-1.');
    canvas.text(0, 1, support, { dim: true });
    row(HEADER_ROWS - 1, [t('Bytes'), t('Chord'), t('Commands')], true);
    const room = Math.max(1, canvas.height - HEADER_ROWS);
    const lines = this.presses
      .slice(-room)
      .flatMap(({ bytes, chord, commands: [first = '', ...others] }) => [
        [bytes, chord ?? t('Not a known key'), first],
        ...others.map((other) => ['', '', other]),
      ]);
    lines.slice(-room).forEach((line, index) => row(HEADER_ROWS + index, line));
  }
}

/** Takes over the terminal until the user leaves, and returns what was pressed. */
export function showKeys(): Promise<readonly Press[]> {
  requireTerminal();
  return new Promise((resolve) => new KeyViewer(resolve).resize());
}
