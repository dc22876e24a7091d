import { findAttachment, readAttachment } from '../../api/attachments.js';
import type { Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { attachmentNameIn } from '../../markdown/links.js';
import type { Attachment, NoteId } from '../../model/note/note.js';
import { fitWithin, type Dimensions } from '../../system/pictures/bitmap.js';
import { readPictureHeader, type PictureHeader } from '../../system/pictures/header.js';
import { detectCapabilities } from '../../terminal/capabilities.js';
import type { Span } from '../../terminal/style.js';
import type { Figure, FigureMaker } from '../../widgets/markdown/passage.js';
import { wrapWords } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import type { Host } from '../form.js';
import { halfBlocks } from './half-blocks.js';
import { Recent } from './recent.js';
import { Thumbnails } from './thumbnails.js';

/** For a width that another program wrote in pixels. */
const PIXELS_PER_COLUMN = 8;
/** In windows. It keeps a thin strip of a picture from taking thousands of rows. */
const TALLEST = 4;

// All by the content's id. A text is the reason why the picture is not drawn.
const headers = new Recent<PictureHeader | string>(1000);
const thumbnails = new Thumbnails();
const drawings = new Recent<Span[][]>(12);

export interface PictureOwner {
  readonly host: Host;
  readonly document: Document;
  readonly note: NoteId;
}

function headerOf({ document, note }: PictureOwner, attachment: Attachment): PictureHeader | string {
  try {
    const known = headers.get(attachment.blob);
    return known ?? headers.set(attachment.blob, readPictureHeader(readAttachment(document, note, attachment)));
  } catch (error) {
    return describeError(error);
  }
}

/** In pixels, a column wide and half a row high. With no width written, the picture fits the window. */
export function sizeOnScreen(picture: Dimensions, written: string | undefined, room: Dimensions): Dimensions {
  const [, amount, unit] = /^\s*(\d+(?:\.\d+)?)\s*(%|px)?\s*$/.exec(written ?? '') ?? [];
  if (!Number(amount)) return fitWithin(picture, { width: room.width, height: Math.max(1, room.height - 1) * 2 });
  const width = Math.min(room.width, Number(amount) * (unit === '%' ? room.width / 100 : 1 / PIXELS_PER_COLUMN));
  const wanted = { width, height: (width * picture.height) / picture.width };
  return fitWithin(wanted, { width, height: TALLEST * room.height * 2 });
}

function reasonRows(reason: string, width: number): Span[][] {
  return wrapWords(reason, width).map((text) => [{ text, style: theme.warning }]);
}

function placeholder(reason: string, { width }: Dimensions): Figure {
  const rows = reasonRows(reason, width);
  return { width, height: rows.length, row: (index) => rows[index] ?? [] };
}

/** Its size is known from the header, so nothing moves when the pixels arrive. */
export function figureOf(owner: PictureOwner, attachment: Attachment, written: string | undefined, room: Dimensions) {
  const header = headerOf(owner, attachment);
  if (typeof header === 'string') return placeholder(header, room);
  const size = sizeOnScreen(header, written, room);
  const order = {
    header,
    read: () => readAttachment(owner.document, owner.note, attachment),
    onReady: () => owner.host.redraw(),
  };
  const key = `${attachment.blob} ${size.width} ${size.height}`;
  const row = (index: number): readonly Span[] => {
    const thumbnail = thumbnails.get(attachment.blob, order);
    if (typeof thumbnail === 'object') {
      const rows = drawings.get(key) ?? drawings.set(key, halfBlocks(thumbnail, size, detectCapabilities(process.env)));
      return rows[index] ?? [];
    }
    if (thumbnail !== undefined) return reasonRows(thumbnail, room.width)[index] ?? [];
    return [{ text: index === 0 ? t('Decoding…') : '░'.repeat(size.width), style: theme.muted }];
  };
  return { width: size.width, height: Math.ceil(size.height / 2), row };
}

/** Draws the pictures that are attachments of this note. Any other is left as its label: nothing is fetched. */
export function figuresOf(owner: PictureOwner, attachments: readonly Attachment[]): FigureMaker {
  return ({ address, width }, room) => {
    const name = attachmentNameIn(address);
    if (name === undefined) return null;
    const attachment = findAttachment(attachments, name);
    return attachment ? figureOf(owner, attachment, width, room) : placeholder(t('It is not attached.'), room);
  };
}
