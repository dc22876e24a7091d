import { NotexError } from '../model/errors.js';
import { oneLine } from '../model/note/note.js';
import { nodeChildProcess } from './built-ins.js';
import type { Settings } from './settings.js';

const ORIENTATIONS = { portrait: 3, landscape: 4 };
/** A job's name holds 255 bytes. */
const LONGEST_TITLE = 60;
const PATIENCE_SECONDS = 20;

/** Hands text to `lp`. It is declared plain, or text that starts like PostScript would be run as that. */
export function print(text: string, title: string, setup: Pick<Settings, 'printer' | 'orientation'>): Promise<void> {
  const options = [
    ...(setup.printer === '' ? [] : ['-d', setup.printer]),
    ...['-t', Array.from(title).slice(0, LONGEST_TITLE).join('')],
    ...['-o', `orientation-requested=${ORIENTATIONS[setup.orientation]}`, '-o', 'document-format=text/plain'],
  ];
  return new Promise((resolve, reject) => {
    const child = nodeChildProcess().execFile('lp', options, { timeout: PATIENCE_SECONDS * 1000 }, (error, _, said) => {
      if (!error) resolve();
      else if (error.killed)
        reject(new NotexError('program-failed', 'lp gave no answer in {count} seconds.', { count: PATIENCE_SECONDS }));
      else if (said.trim() !== '')
        reject(new NotexError('program-failed', 'Not printed: {cause}', { cause: oneLine(said) }));
      else
        reject(
          new NotexError('program-failed', 'Not printed: lp ended with {status}.', {
            status: error.code ?? error.signal ?? '',
          }),
        );
    });
    // If it stops reading, its exit tells why.
    child.stdin?.on('error', () => undefined).end(text);
  });
}
