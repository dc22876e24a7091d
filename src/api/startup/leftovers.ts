import { existsSync } from 'node:fs';
import { editorFolders } from '../../system/directories.js';

/** Takes in what outside editors have left, and returns what to tell the user. With nothing left, it costs one look. */
export async function recoverLeftovers(): Promise<string[]> {
  return existsSync(editorFolders()) ? (await import('../editor/leftovers.js')).takeInLeftovers() : [];
}
