/** Plain text as Markdown that shows just that text, within a line. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>&~|#!]/g, '\\$&').replace(/\s+/g, ' ');
}

/** A link whose label and address can be any text. */
export function markdownLink(label: string, scheme: string, address: string): string {
  const encoded = encodeURIComponent(address.toWellFormed()).replace(/[()]/g, (bracket) =>
    bracket === '(' ? '%28' : '%29',
  );
  return `[${escapeMarkdown(label)}](${scheme}:${encoded})`;
}
