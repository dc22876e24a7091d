import type { EditorState } from '@codemirror/state';
import { notesWithTitlePart } from '../../api/lists.js';
import { countTags, mentionOf } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { fold } from '../../model/text/fold.js';
import { editCommand } from '../../widgets/formatting/edit.js';
import { Line } from '../../widgets/formatting/lines.js';
import { matching } from '../../widgets/picker.js';
import { Suggestions, type Suggestion } from '../../widgets/suggestions.js';
import type { TextArea } from '../../widgets/text-area/text-area.js';
import { titleById } from '../wording.js';

const MOST_TITLES = 6;
const LONGEST_TYPED = 100;
const BEGUN_MENTION = /\[\[([^[\]|\n]*)$/;
const REST_OF_MENTION = /^[^[\]|\n]*\]\]/;
const BEGUN_HASHTAG = /(?<![\p{L}\p{N}\p{M}#&/\\])#([\p{L}\p{N}_][\p{L}\p{N}\p{M}_/-]*)$/u;
const REST_OF_HASHTAG = /^[\p{L}\p{N}\p{M}_]*/u;
const FITS_HASHTAG = /^(?=.*\p{L})[\p{L}\p{N}\p{M}_]+(?:[-/][\p{L}\p{N}\p{M}_]+)*$/u;

interface Begun {
  readonly isMention: boolean;
  readonly from: number;
  readonly typed: string;
}

function begunAtCursor(state: EditorState): Begun | undefined {
  const { head, empty } = state.selection.main;
  const before = state.sliceDoc(Math.max(0, head - LONGEST_TYPED), head);
  const mention = BEGUN_MENTION.exec(before);
  const [whole, typed = ''] = mention ?? BEGUN_HASHTAG.exec(before) ?? [];
  if (!empty || whole === undefined || Line.at(state.doc, head).isCode) return undefined;
  return { isMention: mention !== null, from: head - whole.length, typed };
}

/** Offers titles after `[[`, and tags after `#`. */
export class Completion {
  readonly box = new Suggestions();
  private state: EditorState;
  private begun: Begun | undefined;
  /** Read once for each hashtag. */
  private tags: { label: string }[] | undefined;

  constructor(
    private readonly area: TextArea,
    private readonly document: Document,
  ) {
    this.state = area.state;
  }

  /** What has been typed of the title or tag. */
  get typed(): string {
    return this.begun?.typed ?? '';
  }

  /** Only a change to the text opens the box. Once it has closed, by Esc or for lack of offers, typing on leaves it so. */
  update(): void {
    const { state } = this.area;
    if (state === this.state) return;
    const before = this.begun;
    const begun = state.doc === this.state.doc ? undefined : begunAtCursor(state);
    [this.state, this.begun] = [state, begun];
    if (!begun) return this.box.close();
    const isSame = before?.from === begun.from && before.isMention === begun.isMention;
    if (!isSame) this.tags = undefined;
    else if (!this.box.isOpen && begun.typed.startsWith(before.typed)) return;
    this.box.offer(begun.isMention ? this.titlesFor(begun) : this.tagsFor(begun), begun.isMention);
  }

  private titlesFor({ from, typed }: Begun): Suggestion[] {
    return notesWithTitlePart(this.document, typed, MOST_TITLES).map((id) => ({
      label: titleById(this.document, id),
      take: () => this.take(from, mentionOf(this.document, id), REST_OF_MENTION),
    }));
  }

  private tagsFor({ from, typed }: Begun): Suggestion[] {
    this.tags ??= countTags(this.document).flatMap(({ name }) => (FITS_HASHTAG.test(name) ? { label: name } : []));
    return matching(this.tags, typed)
      .filter(({ label }) => fold(label) !== fold(typed))
      .map(({ label }) => ({ label: `#${label}`, take: () => this.take(from, `#${label}`, REST_OF_HASHTAG) }));
  }

  private take(from: number, insert: string, rest: RegExp): void {
    this.area.run(
      editCommand((edit) => {
        const { head } = edit.selection;
        const to = head + (rest.exec(edit.doc.sliceString(head, head + LONGEST_TYPED))?.[0].length ?? 0);
        edit.change({ from, to, insert });
        edit.select(from + insert.length);
      }),
    );
    [this.state, this.begun] = [this.area.state, undefined];
  }
}
