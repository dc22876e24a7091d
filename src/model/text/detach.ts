/** A copy that shares no memory with `text`. V8 keeps a whole string alive for as long as any slice of it lives. */
export function detach(text: string): string {
  return Buffer.from(text).toString();
}
