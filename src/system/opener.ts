import { NotexError } from '../model/errors.js';
import { nodeChildProcess } from './built-ins.js';
import { isInstalled } from './programs.js';

/** A program that fails does so at once. One that is still running after this long has opened its window. */
const FAILS_WITHIN_MS = 400;

/** The first of `programs` that is installed. */
export function requireProgram(...programs: readonly [string, ...string[]]): string {
  const found = programs.find(isInstalled);
  if (found !== undefined) return found;
  throw new NotexError('program-failed', 'This needs the program {program}, which is not installed.', {
    program: programs[0],
  });
}

/** Starts a desktop program apart from the terminal, with arguments and never through a shell. */
export function launch(program: string, options: readonly string[]): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = nodeChildProcess().spawn(program, options, { stdio: 'ignore', detached: true });
    const timer = setTimeout(resolve, FAILS_WITHIN_MS);
    child.on('error', reject).unref();
    child.on('exit', (status) => {
      clearTimeout(timer);
      if (status)
        reject(
          new NotexError('program-failed', '{program} failed with status {status}. Is there a desktop to open it on?', {
            program,
            status,
          }),
        );
      else resolve();
    });
  });
}

/** The desktop's opener, unless a `preferred` program is installed. */
export function requireOpener(preferred?: string): string {
  const opener = process.platform === 'darwin' ? 'open' : 'xdg-open';
  return preferred === undefined ? requireProgram(opener) : requireProgram(preferred, opener);
}

/** A new message as one address, in which no text can pass for an option or another field. */
export function mailAddress(subject: string, body: string): string {
  const encode = (text: string) =>
    encodeURIComponent(text.toWellFormed()).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `mailto:?subject=${encode(subject)}&body=${encode(body.replaceAll('\n', '\r\n'))}`;
}

/** Opens an address, or an absolute path, in the program that the desktop has for it. Neither can pass for an option. */
export function openOutside(target: string): Promise<void> {
  if (!/^(\/|[a-z]+:)/i.test(target)) throw new NotexError('invalid', '"{target}" is not an address.', { target });
  return launch(requireOpener(), [target]);
}
