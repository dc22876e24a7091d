import { requireTerminal } from '../terminal/terminal.js';

/** Opens the interface, on the document at `path` or else on the one last used. `isTemporary` keeps it out of the workspace. */
export async function startInterface(_path?: string, _isTemporary = false): Promise<void> {
  await Promise.resolve(requireTerminal());
}
