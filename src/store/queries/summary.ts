import type { View } from '../document/view.js';

export function summarize({ sql }: View): { readonly notes: number; readonly modified: number | null } {
  const summary = "SELECT count(*) AS notes, max(modified) AS modified FROM note WHERE live AND id != 'root'";
  return sql.row(summary) ?? { notes: 0, modified: null };
}
