import type { Document } from '../../api/workspace.js';
import { readWorkspace } from '../../system/workspace.js';
import type { Host } from '../form.js';

/** Those whose events count: the workspace's, but for any that are locked, missing or damaged. */
export function scheduledDocuments({ documents }: Pick<Host, 'documents'>): Document[] {
  return [...new Set(readWorkspace().documents.flatMap((path) => documents.openIfPossible(path) ?? []))];
}
