import { setPriority } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { NotexError } from '../../model/errors.js';
import { nodeChildProcess } from '../built-ins.js';
import { atExit } from '../process.js';
import { thumbnailSize, type Bitmap } from './bitmap.js';
import { damagedPicture, type PictureHeader } from './header.js';

// Only ever reach this module by `import()`: the build then makes it a file of its own, which another process can load.

const BACKGROUND_PRIORITY = 10;

/** The other process: a picture comes in, and its thumbnail's pixels go out. */
export async function serve(): Promise<void> {
  const { decodeThumbnail } = await import('./decode.js');
  const bytes = await buffer(process.stdin);
  try {
    setPriority(BACKGROUND_PRIORITY);
  } catch {
    // It is lower than that already.
  }
  process.stdout.write((await decodeThumbnail(bytes)).data);
}

/** Decodes in a process of its own, which holds up no key, can be stopped, and gives all its memory back. */
export async function decodeAside(
  header: PictureHeader,
  pieces: Iterable<Uint8Array>,
  signal: AbortSignal,
): Promise<Bitmap> {
  const options = ['-e', 'require(process.argv[1]).serve()', fileURLToPath(import.meta.url)];
  const child = nodeChildProcess().spawn(process.execPath, options, { stdio: ['pipe', 'pipe', 'ignore'], signal });
  const stop = () => child.kill('SIGKILL');
  const ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const release = atExit(stop);
  try {
    const [data, status] = await Promise.all([buffer(child.stdout), ended, pipeline(pieces, child.stdin)]);
    if (status === null) throw new NotexError('failed', 'Decoding was stopped, perhaps for lack of memory.');
    const size = thumbnailSize(header);
    if (data.length !== size.width * size.height * 4) throw damagedPicture();
    return { ...size, data };
  } finally {
    release();
    stop();
  }
}
