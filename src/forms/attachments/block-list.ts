import { findAttachment } from '../../api/attachments.js';
import type { Attachment } from '../../model/note/note.js';
import type { Direction } from '../../widgets/virtual-list.js';
import { insertBlocks, removeBlock, resizeBlock, splitBlocks, swapWithNext, type Block, type Shown } from './blocks.js';
import { isPictureName } from './markup.js';

const WIDTH_STEP = 10;

export interface Entry {
  /** Absent for an attachment that has no line of its own in the text. */
  readonly block?: Block | undefined;
  /** Absent for a paragraph. */
  readonly shown?: Shown | undefined;
  readonly attachment?: Attachment | undefined;
}

/** A new text, and where the entry that was acted on is then. */
export interface Rearranged {
  readonly body: string;
  readonly index: number;
}

/** A text's blocks, followed by the attachments that are none of them. */
export class BlockList {
  readonly blocks: readonly Block[];
  readonly entries: readonly Entry[];

  constructor(
    readonly body: string,
    private readonly attachments: readonly Attachment[],
  ) {
    this.blocks = splitBlocks(body);
    const placed = this.blocks.map((block) => {
      const { shown } = block;
      return { block, shown, attachment: shown && findAttachment(attachments, shown.name) };
    });
    const used = new Set(placed.map(({ attachment }) => attachment));
    const loose = attachments.filter((attachment) => !used.has(attachment));
    const shownAs = ({ name }: Attachment) => ({ name, isPicture: isPictureName(name), description: name });
    this.entries = [...placed, ...loose.map((attachment) => ({ attachment, shown: shownAs(attachment) }))];
  }

  /** An attachment that is not in the text goes to its end. Null when there is nowhere to go. */
  moved(index: number, direction: Direction): Rearranged | null {
    const { body, blocks } = this;
    if (index >= blocks.length) return direction < 0 ? this.placed(index) : null;
    if (!blocks[index + direction]) return null;
    return { body: swapWithNext(body, blocks, Math.min(index, index + direction)), index: index + direction };
  }

  /** The steps run from 10% to 100%, and then to no width at all, at which the picture fits the window. */
  resized(index: number, direction: Direction): Rearranged | null {
    const block = this.blocks[index];
    if (!block) {
      const placed = this.placed(index);
      const list = new BlockList(placed.body, this.attachments);
      return list.blocks[placed.index]?.shown ? list.resized(placed.index, direction) : null;
    }
    const [, written] = /^(\d+(?:\.\d+)?)%$/.exec(block.shown?.width ?? '') ?? [];
    const steps = Math.min(100, Number(written ?? 100)) / WIDTH_STEP;
    const percent = Math.max(1, direction > 0 ? Math.floor(steps) + 1 : Math.ceil(steps) - 1) * WIDTH_STEP;
    return { body: resizeBlock(this.body, block, percent > 100 ? undefined : `${percent}%`), index };
  }

  /** Null if the attachment would have to go too, as no other block shows it. */
  withoutBlock(index: number): Rearranged | null {
    const { attachment } = this.entries[index] ?? {};
    const isOnly = attachment && this.entries.filter((entry) => entry.attachment === attachment).length === 1;
    return isOnly ? null : { body: removeBlock(this.body, this.blocks, index), index };
  }

  private placed(index: number): Rearranged {
    const { attachment } = this.entries[index] ?? {};
    const end = this.blocks.length;
    return { body: attachment ? insertBlocks(this.body, end, [attachment]) : this.body, index: end };
  }
}
