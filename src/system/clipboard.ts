import { nodeChildProcess } from './built-ins.js';
import { isInstalled } from './programs.js';

type CommandLine = readonly [string, ...string[]];

const TOOLS: readonly { needs?: string; copy: CommandLine; paste: CommandLine }[] = [
  { needs: 'WAYLAND_DISPLAY', copy: ['wl-copy'], paste: ['wl-paste', '--no-newline'] },
  { needs: 'DISPLAY', copy: ['xclip', '-selection', 'clipboard'], paste: ['xclip', '-selection', 'clipboard', '-o'] },
  { needs: 'DISPLAY', copy: ['xsel', '--clipboard', '--input'], paste: ['xsel', '--clipboard', '--output'] },
  { copy: ['pbcopy'], paste: ['pbpaste'] },
];
const TIMEOUT_MS = 2000;

function localTool() {
  return TOOLS.find(({ needs, copy }) => (needs === undefined || process.env[needs]) && isInstalled(copy[0]));
}

/** The clipboard of this machine's desktop, where there is one; otherwise what notex itself copied last. */
export class Clipboard {
  private copied = '';

  /** `offerToTerminal` reaches the clipboard at the other end of an SSH connection. */
  constructor(private readonly offerToTerminal: (text: string) => void) {}

  write(text: string): void {
    this.copied = text;
    this.offerToTerminal(text);
    const [program, ...options] = localTool()?.copy ?? [];
    if (program === undefined) return;
    // These tools stay behind to serve the text, and would keep an output pipe open.
    nodeChildProcess().spawnSync(program, options, {
      input: text,
      stdio: ['pipe', 'ignore', 'ignore'],
      timeout: TIMEOUT_MS,
    });
  }

  read(): string {
    const [program, ...options] = localTool()?.paste ?? [];
    if (program === undefined) return this.copied;
    const pasted = nodeChildProcess().spawnSync(program, options, { timeout: TIMEOUT_MS, maxBuffer: Infinity });
    return pasted.status === 0 ? pasted.stdout.toString().replace(/\r\n?/g, '\n') : this.copied;
  }
}
