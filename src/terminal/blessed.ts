// blessed keeps the cell grids and enters and leaves the full screen. Its terminfo reader, key decoder and drawing
// mishandle current terminals, so they are kept out here, and scripts/build.js leaves them out of the bundle.
import Program from 'neo-blessed/lib/program.js';
import Screen from 'neo-blessed/lib/widgets/screen.js';

// Its handlers would exit with 0 on a signal, and before anything is saved.
Program.bind = Screen.bind = () => undefined;

/** Collects what blessed has to say to the terminal. */
export class BlessedProgram extends Program {
  private pending = '';

  constructor() {
    // Inside tmux, the constructor would wait for `tmux -V`.
    const { TMUX } = process.env;
    delete process.env.TMUX;
    super({ input: {}, output: {}, tput: false });
    if (TMUX !== undefined) process.env.TMUX = TMUX;
  }

  takeOutput(): string {
    const output = this.pending;
    this.pending = '';
    return output;
  }

  override listen(): void {
    // Input and resizing are the business of terminal.ts.
  }

  /** The capabilities that a screen uses, in the form that every terminal since the VT100 takes or ignores. */
  override setupTput(): void {
    const send = (sequence: string) => (): void => void (this.pending += sequence);
    this.tput = { unicode: true, strings: {} };
    this.put = {
      // With wrapping off, writing the last cell cannot scroll.
      smcup: send('\x1b[?1049h\x1b[?7l'),
      rmcup: send('\x1b[?7h\x1b[?1049l'),
      civis: send('\x1b[?25l'),
      cnorm: send('\x1b[?25h'),
      clear: send('\x1b[m\x1b[H\x1b[J'),
      // A screen only ever asks for the whole height and the top left corner.
      csr: send('\x1b[r'),
      cup: send('\x1b[H'),
      // The keypad stays as it is, so that it types digits.
      keypad_xmit: send(''),
      keypad_local: send(''),
    };
  }
}

export class BlessedScreen extends Screen {
  override alloc(): void {
    this.dattr = 0;
    super.alloc();
  }
}
