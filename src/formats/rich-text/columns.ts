/** Column widths that together fit `room`. Narrow columns keep theirs, and the wide ones share what is left. */
export function fitColumns(wanted: readonly number[], room: number): number[] {
  let left = room;
  let widest = Infinity;
  for (const [index, width] of wanted.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(left / (wanted.length - index));
    if (width > share) {
      widest = share;
      break;
    }
    left -= width;
  }
  return wanted.map((width) => Math.max(1, Math.min(width, widest)));
}
