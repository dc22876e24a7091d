import { NotexError } from '../../model/errors.js';

export interface SshAddress {
  /** As the user wrote it. */
  readonly text: string;
  readonly user?: string;
  readonly host: string;
  readonly port?: number;
  /** On the server. Unless it starts with `/` or `~user`, it is relative to the home folder, and `''` is that itself. */
  readonly path: string;
}

// ssh can hand these to a shell, in a ProxyCommand, so they hold nothing that one would act on.
const LOGIN = String.raw`(?:(?<user>[\p{L}\d_.+@\\=,-]+)@)?(?:\[(?<bracketed>[\w:.%-]+)\]|(?<host>[\p{L}\d_.+-]+))`;
const SHORT_FORM = new RegExp(`^${LOGIN}:(?<path>.*)$`, 'su');
const URL_FORM = new RegExp(String.raw`^ssh://${LOGIN}(?::(?<port>\d*))?(?<path>/.*)?$`, 'isu');

/** As git has it: `/~` starts at a home folder, and a `%` that encodes nothing stands for itself. */
function pathOfUrl(path: string): string {
  return path
    .replace(/^\/~/, '~')
    .replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** Undefined for a local path. As with scp, `./` before a name with a colon makes it one. */
export function parseSshAddress(text: string): SshAddress | undefined {
  const isUrl = /^[a-z][a-z\d+.-]*:\/\//i.test(text);
  const parts = (isUrl ? URL_FORM : SHORT_FORM).exec(text)?.groups;
  if (!parts && !isUrl) return undefined;
  const { user, bracketed, host = bracketed, port, path: written = '' } = parts ?? {};
  const path = isUrl ? pathOfUrl(written) : written;
  if (host === undefined || path.includes('\0') || (port && (Number(port) < 1 || Number(port) > 65535))) {
    throw new NotexError(
      'invalid',
      '"{text}" is neither a folder nor an SSH address such as host:notes or ssh://user@host:2222/srv/notes.',
      { text },
    );
  }
  if (host.startsWith('-') || user?.startsWith('-')) {
    throw new NotexError('invalid', 'The name of a host or a user cannot start with "-": {text}', { text });
  }
  return {
    text,
    ...(user === undefined ? {} : { user }),
    host,
    ...(port ? { port: Number(port) } : {}),
    path: path.replace(/^~(\/+|$)/, '').replace(/(?<=[^/])\/+$/, ''),
  };
}
