import type { Document } from '../../api/workspace.js';
import type { Host } from '../form.js';

export function isGone(document: Document): boolean {
  return !document.followFile() && document.loss?.code === 'document-gone';
}

export async function offerWriteBack(host: Host, document: Document): Promise<void> {
  await (await import('./write-back.js')).offerWriteBack(host, document);
}
