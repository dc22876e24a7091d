/** Replaces `from`..`to` of the original text. A list of them is sorted, and all its offsets are the original's. */
export interface TextChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

export function applyChanges(text: string, changes: readonly TextChange[]): string {
  let result = '';
  let copied = 0;
  for (const { from, to, insert } of changes) {
    result += text.slice(copied, from) + insert;
    copied = to;
  }
  return result + text.slice(copied);
}
