import { type Line, Text } from '@codemirror/state';
import { breakOffset, breaksBefore, occursIn, replaceIn, type Rope, ropeOf, sliceOf } from './rope.js';

class RopeLine implements Line {
  readonly from: number;
  readonly to: number;
  readonly #rope: Rope;
  #text: string | undefined;

  constructor(
    rope: Rope,
    readonly number: number,
  ) {
    this.#rope = rope;
    this.from = number === 1 ? 0 : breakOffset(rope, number - 2) + 1;
    this.to = breakOffset(rope, number - 1);
  }

  get length(): number {
    return this.to - this.from;
  }

  get text(): string {
    return (this.#text ??= sliceOf(this.#rope, this.from, this.to));
  }
}

/** CodeMirror's own `Text` keeps each line as one string, which every key would copy, however long the line. */
export class RopeText extends Text {
  private plain: readonly Text[] | undefined;

  constructor(private readonly rope: Rope) {
    super();
  }

  static ropeIn(text: Text): Rope {
    return text instanceof RopeText ? text.rope : ropeOf(text.toString());
  }

  get length(): number {
    return this.rope.length;
  }

  get lines(): number {
    return this.rope.breaks + 1;
  }

  /** The inherited iterators walk this, so the first of them copies the text. */
  get children(): readonly Text[] {
    return (this.plain ??= [this.slice(0)]);
  }

  override line(number: number): Line {
    if (number < 1 || number > this.lines) throw new RangeError(`No line ${number} in a text of ${this.lines}`);
    return new RopeLine(this.rope, number);
  }

  override lineAt(offset: number): Line {
    if (offset < 0 || offset > this.length) throw new RangeError(`No offset ${offset} in a text of ${this.length}`);
    return new RopeLine(this.rope, breaksBefore(this.rope, offset) + 1);
  }

  override replace(from: number, to: number, text: Text): Text {
    const start = Math.max(0, Math.min(from, this.length));
    return new RopeText(replaceIn(this.rope, start, Math.max(start, to), text.toString()));
  }

  override slice(from: number, to?: number): Text {
    return Text.of(this.sliceString(from, to).split('\n'));
  }

  sliceString(from: number, to = this.length, lineSeparator = '\n'): string {
    const text = sliceOf(this.rope, from, to);
    return lineSeparator === '\n' ? text : text.replaceAll('\n', () => lineSeparator);
  }

  override eq(other: Text): boolean {
    return other.length === this.length && occursIn(RopeText.ropeIn(other), 0, this.rope);
  }

  override toJSON(): string[] {
    return this.toString().split('\n');
  }
}
