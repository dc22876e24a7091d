export interface TerminalOptions {
  mouse: boolean;
  modifyOtherKeys: 0 | 1 | 2;
}

/** What to ask of the terminal's keyboard and mouse while on the alternate screen. */
export interface Modes {
  readonly on: string;
  readonly off: string;
  /** Asks which keyboard protocol took effect. */
  readonly query: string;
}

export function inputModes({ mouse, modifyOtherKeys }: TerminalOptions, linuxConsole: boolean): Modes {
  const modes: [on: string, off: string][] = [['\x1b[?2004h', '\x1b[?2004l']];
  if (!linuxConsole) {
    if (mouse) modes.push(['\x1b[?1002h\x1b[?1006h', '\x1b[?1006l\x1b[?1002l']);
    // Alt sends ESC. Many terminals have this on already, so it is saved and restored, not switched off.
    modes.push(['\x1b[?1036s\x1b[?1036h', '\x1b[?1036r']);
    if (modifyOtherKeys > 0) modes.push([`\x1b[>4;${modifyOtherKeys}m`, '\x1b[>4m']);
    // The kitty protocol: tell all chords apart, and name each key in the US layout too. Text still arrives as text.
    modes.push(['\x1b[>5u', '\x1b[<u']);
  }
  return {
    on: modes.map(([on]) => on).join(''),
    off: modes.reduce((sequence, [, off]) => off + sequence, ''),
    // Every terminal answers the last of these, so after that answer no other is on its way.
    query: linuxConsole ? '' : '\x1b[?u\x1b[?4m\x1b[c',
  };
}
