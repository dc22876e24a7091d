import { NotexError } from '../model/errors.js';
import { nodeChildProcess } from './built-ins.js';
import { isInstalled } from './programs.js';

type CommandLine = readonly [string, ...string[]];

const TOOLS: readonly { needs?: string; copy: CommandLine; paste: CommandLine; asHtml?: readonly string[] }[] = [
  { needs: 'WAYLAND_DISPLAY', copy: ['wl-copy'], paste: ['wl-paste', '--no-newline'], asHtml: ['--type', 'text/html'] },
  {
    needs: 'DISPLAY',
    copy: ['xclip', '-selection', 'clipboard'],
    paste: ['xclip', '-selection', 'clipboard', '-o'],
    asHtml: ['-t', 'text/html'],
  },
  { needs: 'DISPLAY', copy: ['xsel', '--clipboard', '--input'], paste: ['xsel', '--clipboard', '--output'] },
  { copy: ['pbcopy'], paste: ['pbpaste'] },
];
const TIMEOUT_MS = 2000;

function localTool() {
  return TOOLS.find(({ needs, copy }) => (needs === undefined || process.env[needs]) && isInstalled(copy[0]));
}

/** Whether the tool took the text. */
function hand([program, ...options]: CommandLine, input: string): boolean {
  // These tools stay behind to serve the text, and would keep an output pipe open.
  return (
    nodeChildProcess().spawnSync(program, options, { input, stdio: ['pipe', 'ignore', 'ignore'], timeout: TIMEOUT_MS })
      .status === 0
  );
}

/** The clipboard of this machine's desktop, where there is one; otherwise what notex itself copied last. */
export class Clipboard {
  private copied = '';

  /** `offerToTerminal` reaches the clipboard at the other end of an SSH connection. */
  constructor(private readonly offerToTerminal: (text: string) => void) {}

  write(text: string): void {
    this.copied = text;
    this.offerToTerminal(text);
    const tool = localTool();
    if (tool) hand(tool.copy, text);
  }

  /** Copies HTML so that a word processor pastes it with its formatting. A terminal cannot pass that on. */
  writeFormatted(html: string): void {
    const tool = localTool();
    if (!tool?.asHtml)
      throw new NotexError('program-failed', 'This needs a desktop, and the program wl-copy or xclip.');
    if (!hand([...tool.copy, ...tool.asHtml], html)) {
      throw new NotexError('program-failed', '{program} could not reach the clipboard.', { program: tool.copy[0] });
    }
  }

  read(): string {
    const [program, ...options] = localTool()?.paste ?? [];
    if (program === undefined) return this.copied;
    const pasted = nodeChildProcess().spawnSync(program, options, { timeout: TIMEOUT_MS, maxBuffer: Infinity });
    return pasted.status === 0 ? pasted.stdout.toString().replace(/\r\n?/g, '\n') : this.copied;
  }
}
