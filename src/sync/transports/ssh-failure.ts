import { NotexError } from '../../model/errors.js';

/** Text from a server without what a terminal would act on. Lines stay. */
export function harmless(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/\x1b\[[\d;?]*[a-z]|\r/gi, '').replace(/[^\P{C}\n\t]/gu, '?');
}

/** The same as one short line, for a message. */
export function quoted(text: string): string {
  const line = harmless(text).replace(/\s+/g, ' ').trim();
  return line.length > 160 ? `${line.slice(0, 160).replace(/\p{Cs}$/u, '')}…` : line;
}

export interface SshEnd {
  readonly host: string;
  readonly program: string;
  /** What it wrote to its standard error. */
  readonly said: string;
  /** The exit status or the signal. */
  readonly status: string;
  readonly batch: boolean;
}

const UNREACHABLE =
  /(?:Could not resolve hostname \S+|connect to host \S+ port \d+|open failed: connect failed): (.+)|(Connection timed out) during/;

const lastLine = (said: string): string => quoted(said.trim().split('\n').at(-1) ?? '');

export function lostConnection({ host, said }: SshEnd): NotexError {
  const reason = lastLine(said);
  return reason === ''
    ? new NotexError('connection-lost', 'The connection to {host} was cut. The next sync finishes the job.', { host })
    : new NotexError(
        'connection-lost',
        'The connection to {host} was cut: "{reason}". The next sync finishes the job.',
        { host, reason: reason.replace(/\.$/, '') },
      );
}

/** Why ssh ended before the server's greeting. OpenSSH has one status for all of it, but does not translate its words. */
export function failedLogin({ host, program, said, status, batch }: SshEnd): NotexError {
  if (/HOST IDENTIFICATION HAS CHANGED|REVOKED HOST KEY/.test(said)) {
    return new NotexError(
      'login-refused',
      'The key of {host} is not the one that ssh knows, so it may be another computer. Connect with ssh to learn more.',
      { host },
    );
  }
  if (said.includes('Host key verification failed')) {
    return new NotexError(
      batch ? 'login-needs-prompt' : 'login-refused',
      'The key of {host} has not been accepted yet. Connect with ssh once, and check it.',
      { host },
    );
  }
  const denied = /^.*(?:Permission denied \(.*|Too many authentication failures)/m.exec(said)?.[0];
  if (denied !== undefined) {
    const data = { host, reason: quoted(denied).replace(/\.$/, '') };
    return batch
      ? new NotexError(
          'login-needs-prompt',
          'The login to {host} needs a password, a passphrase or another key: "{reason}".',
          data,
        )
      : new NotexError('login-refused', '{host} refused the login: "{reason}".', data);
  }
  const unreachable = UNREACHABLE.exec(said);
  if (unreachable) {
    return new NotexError('host-unreachable', '{host} cannot be reached: {reason}.', {
      host,
      reason: quoted(unreachable[1] ?? unreachable[2] ?? ''),
    });
  }
  // sshd hides what its shell says of a missing sftp-server, so "not found" comes from a script on this side.
  if (said.includes('subsystem request failed') || (status === '127' && !said.includes('not found'))) {
    return new NotexError(
      'program-failed',
      '{host} does not offer SFTP. Check the line "Subsystem sftp" in its sshd_config.',
      { host },
    );
  }
  const data = { host, program, status, reason: lastLine(said).replace(/\.$/, '') };
  if (/Connection (closed|reset) by/.test(said)) {
    return new NotexError(
      'host-unreachable',
      '{host} closed the connection before the login was done: "{reason}".',
      data,
    );
  }
  return data.reason === ''
    ? new NotexError('program-failed', '{program} ended ({status}) before {host} had started SFTP.', data)
    : new NotexError('program-failed', '{program} could not start SFTP on {host}: "{reason}".', data);
}
