const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** For text, and for attributes in double quotes. Control characters have no place in HTML. */
export function escapeHtml(text: string): string {
  return text.toWellFormed().replace(/[&<>"]|[^\P{Cc}\t\n]/gu, (character) => ENTITIES[character] ?? '\ufffd');
}
