import { afterEach, describe } from '@jest/globals';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { encodePacket, REPLY, REQUEST } from '../../../src/sync/transports/sftp-packets.js';
import { SftpSession } from '../../../src/sync/transports/sftp-session.js';
import { SftpTransport } from '../../../src/sync/transports/sftp.js';
import { parseSshAddress } from '../../../src/sync/transports/ssh-address.js';

export const SFTP_SERVER = ['/usr/lib/openssh', '/usr/libexec/openssh', '/usr/lib/ssh', '/usr/libexec']
  .map((folder) => `${folder}/sftp-server`)
  .find(existsSync);

/** Like `describe`, but skips where `program` is undefined. In `.ci/run` that is a failure. */
export function describeWith(program: string | undefined, title: string, body: () => void): void {
  if (program) return void describe(title, body);
  if (process.env.NOTEX_NO_SKIPS) throw new Error(`"${title}" needs OpenSSH's client and server.`);
  console.warn(`Skipped "${title}": install OpenSSH's client and server.`);
  describe.skip(title, body);
}

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((transport) => transport.close())));

export function closedAfterTest(transport) {
  opened.push(transport);
  return transport;
}

function onPackets(stream, handle: (packet: Buffer) => void): void {
  let unread = Buffer.alloc(0);
  stream.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (
      let end;
      unread.length >= 4 && (end = 4 + unread.readUInt32BE()) <= unread.length;
      unread = unread.subarray(end)
    ) {
      handle(unread.subarray(0, end));
    }
  });
}

export const replyTo = (request: Buffer, type: number, ...fields) =>
  encodePacket(type, [request.readUInt32BE(5), ...fields]);

/**
 * A transport to a real sftp-server, through a pipe that holds replies back until every request has one. Each such
 * release is one round trip. `answer` may reply in the server's place, or change the request.
 */
export async function openSftp(
  folder: string,
  { answer = (_request: Buffer) => undefined, isPlain = false, options = [] } = {},
) {
  const server = spawn(SFTP_SERVER, options, { stdio: ['pipe', 'pipe', 'ignore'] });
  const ended = once(server, 'exit');
  const [input, output] = [new PassThrough(), new PassThrough()];
  const [held, counts] = [[], { requests: 0, roundTrips: 0, mostAtOnce: 0 }];
  let isAwaited = false;
  const hold = (reply: Buffer) => {
    held.push(isPlain && reply[4] === REPLY.version ? encodePacket(REPLY.version, [3]) : reply);
    setImmediate(() => {
      if (held.length === 0 || held.length < counts.requests) return;
      if (isAwaited) counts.roundTrips++;
      isAwaited = false;
      counts.mostAtOnce = Math.max(counts.mostAtOnce, counts.requests);
      counts.requests = 0;
      input.write(Buffer.concat(held.splice(0)));
    });
  };
  server.stdin.on('error', () => undefined);
  onPackets(server.stdout, hold);
  onPackets(output, (request) => {
    counts.requests++;
    // Nothing waits for the closing of a file that was only read.
    isAwaited ||= request[4] !== REQUEST.close;
    const reply = answer(request);
    if (reply) hold(reply);
    else server.stdin.write(request);
  });
  const close = async () => {
    server.kill();
    await ended;
  };
  const session = new SftpSession({ input, output, close, explainEnd: async () => new Error('ended') }, 'host');
  const transport = closedAfterTest(await SftpTransport.open(session, parseSshAddress(`host:${folder}`)));
  const roundTripsOf = async (work: () => Promise<unknown>) => {
    const before = counts.roundTrips;
    await work();
    return counts.roundTrips - before;
  };
  return { transport, roundTripsOf, counts };
}
