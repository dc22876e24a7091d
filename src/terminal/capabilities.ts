import type { ColorDepth } from './style.js';

/**
 * - `unicode`: everything.
 * - `console`: the Linux console, whose font holds a few hundred glyphs.
 * - `plain-art`: a locale that names no character set. Lines and marks are ASCII; users' text passes as UTF-8.
 * - `ascii`: a locale that names another character set, in which UTF-8 would be garbage.
 */
export type CharacterSet = 'unicode' | 'console' | 'plain-art' | 'ascii';

export interface Capabilities {
  readonly colorDepth: ColorDepth;
  readonly characterSet: CharacterSet;
  /** Whether erased cells take the current background colour. */
  readonly erasesInColor: boolean;
  /** The Linux console prints the tail of some sequences that it does not know. */
  readonly linuxConsole: boolean;
}

export function detectCapabilities(env: NodeJS.ProcessEnv): Capabilities {
  const term = env.TERM ?? '';
  const linuxConsole = term.startsWith('linux');
  return {
    colorDepth: colorDepthOf(term, env),
    characterSet: characterSetOf(env.LC_ALL || env.LC_CTYPE || env.LANG || 'C', linuxConsole),
    erasesInColor: /^(xterm|linux|putty|rxvt|alacritty|foot|wezterm|konsole|vte|gnome)/.test(term),
    linuxConsole,
  };
}

function colorDepthOf(term: string, env: NodeJS.ProcessEnv): ColorDepth {
  if (env.NO_COLOR || /^(dumb|vt\d+)|-(m|mono)$/.test(term)) return 'none';
  if (term.startsWith('linux')) return '16';
  // GNU screen passes on the COLORTERM of the terminal around it, but not its colours.
  const gnuScreen = term.startsWith('screen') && !env.TMUX;
  if (!gnuScreen && /^(truecolor|24bit)$/i.test(env.COLORTERM ?? '')) return 'rgb';
  if (/direct|truecolor|kitty|alacritty|foot|wezterm|ghostty/.test(term)) return 'rgb';
  return term.includes('256') ? '256' : '16';
}

function characterSetOf(locale: string, linuxConsole: boolean): CharacterSet {
  if (/utf-?8/i.test(locale)) return linuxConsole ? 'console' : 'unicode';
  return locale.includes('.') ? 'ascii' : 'plain-art';
}
