import { describeError } from '../../i18n/describe-error.js';
import type { Bitmap } from '../../system/pictures/bitmap.js';
import type { PictureHeader } from '../../system/pictures/header.js';
import { Recent } from './recent.js';

/** Each takes 400 kB at most. */
const MOST_THUMBNAILS = 32;

export interface ThumbnailOrder {
  readonly header: PictureHeader;
  read(): Iterable<Uint8Array>;
  onReady(): void;
}

/** Decodes the pictures that are on the screen, one at a time. There is no queue: each frame says what it lacks. */
export class Thumbnails {
  /** A text is the reason why there is none. */
  private readonly known = new Recent<Bitmap | string>(MOST_THUMBNAILS);
  private inFrame = new Map<string, ThumbnailOrder>();
  private onScreen = this.inFrame;
  private running: { readonly key: string; readonly stopper: AbortController } | null = null;

  /** To be called while drawing. Undefined until it is decoded. */
  get(key: string, order: ThumbnailOrder): Bitmap | string | undefined {
    if (this.inFrame.size === 0) queueMicrotask(() => this.afterFrame());
    this.inFrame.set(key, order);
    return this.known.get(key);
  }

  private afterFrame(): void {
    this.onScreen = this.inFrame;
    this.inFrame = new Map();
    if (this.running && this.onScreen.has(this.running.key)) return;
    const lacking = [...this.onScreen].find(([key]) => this.known.get(key) === undefined);
    if (lacking) void this.decode(...lacking);
  }

  private async decode(key: string, order: ThumbnailOrder): Promise<void> {
    const stopper = new AbortController();
    this.running?.stopper.abort();
    this.running = { key, stopper };
    const result = await import('../../system/pictures/decoder-process.js')
      .then(({ decodeAside }) => decodeAside(order.header, order.read(), stopper.signal))
      .catch(describeError);
    if (stopper.signal.aborted) return;
    this.running = null;
    this.known.set(key, result, this.onScreen);
    order.onReady();
  }
}
