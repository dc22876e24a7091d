// The package has no types. These cover the parts that blessed.ts uses.

declare module 'neo-blessed/lib/program.js' {
  export default class Program {
    /** Installs process-wide handlers. */
    static bind: () => void;
    constructor(options: { input: object; output: object; tput: boolean });
    cols: number;
    rows: number;
    tput: object;
    put: Record<string, (...parameters: number[]) => void>;
    setupTput(): void;
    listen(): void;
  }
}

declare module 'neo-blessed/lib/widgets/screen.js' {
  import type Program from 'neo-blessed/lib/program.js';

  export default class Screen {
    /** Installs process-wide handlers. */
    static bind: () => void;
    constructor(options: { program: Program });
    /** The style of a blank cell. */
    dattr: number;
    /** The frame being painted. */
    lines: [number, string][][];
    /** The frame on the terminal. */
    olines: [number, string][][];
    enter(): void;
    leave(): void;
    /** Clears the terminal, and makes both frames anew at the program's size. */
    alloc(): void;
  }
}
