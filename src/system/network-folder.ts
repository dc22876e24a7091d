import { readFileSync, statfsSync } from 'node:fs';

/** Linux's numbers for NFS, SMB, CIFS, SMB2, AFS, kAFS, Ceph, Coda and 9P. */
const NETWORK_TYPES = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x5346414f, 0x6b414653, 0xc36400, 0x73757245, 0x1021997];
const FUSE = 0x65735546;
const NETWORK_FUSE = /^fuse\.(sshfs|rclone|gvfsd-fuse|kio-fuse|s3fs|gcsfuse|glusterfs|ceph-fuse|curlftpfs|smbnetfs)$/;

/** The type of the file system that a real path is on, by a table in the form of `/proc/self/mounts`. */
function mountedType(path: string, mounts: string): string {
  let found = { point: '', type: '' };
  for (const line of mounts.split('\n')) {
    const [, escaped = '', type = ''] = line.split(' ');
    const point = escaped.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
    if (point.length >= found.point.length && path.startsWith(point.replace(/\/?$/, '/'))) found = { point, type };
  }
  return found.type;
}

export function isNetworkType(type: number, path: string, readMounts: () => string): boolean {
  return type === FUSE ? NETWORK_FUSE.test(mountedType(path, readMounts())) : NETWORK_TYPES.includes(type);
}

/** Whether a real path is on another machine's disk. Only Linux tells. */
export function isOnNetwork(path: string): boolean {
  try {
    const type = Number(BigInt.asUintN(32, statfsSync(path, { bigint: true }).type));
    return process.platform === 'linux' && isNetworkType(type, path, () => readFileSync('/proc/self/mounts', 'utf8'));
  } catch {
    return false;
  }
}
