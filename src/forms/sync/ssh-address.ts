import { folderAddress, isRemote } from '../../api/sync.js';

/** For the file browser: the SSH address that has been typed, if it is one. */
export function sshAddressIn(typed: string): string | undefined {
  const address = folderAddress(typed);
  return isRemote(address) ? address : undefined;
}
