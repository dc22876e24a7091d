import type { Readable, Writable } from 'node:stream';
import { NotexError } from '../../model/errors.js';
import { encodePacket, PacketReader, REPLY, REQUEST, STATUS, type Field } from './sftp-packets.js';
import { quoted } from './ssh-failure.js';

/** OpenSSH sends at most a quarter of this. */
const LONGEST_PACKET = 1 << 20;
/** The bytes that may be under way, and the least that a request counts for. */
const WINDOW = 4 << 20;
const LEAST_COST = 2048;
const SILENT_SECONDS = 60;

/** The two pipes to a server. */
export interface SftpLink {
  readonly input: Readable;
  readonly output: Writable;
  /** Why the input has ended. */
  explainEnd(wasGreeted: boolean): Promise<Error>;
  /** Never fails, and resolves when nothing of the link is left. */
  close(): Promise<void>;
}

/** The server's "no" to one request. The session goes on. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The type of reply that a request expects, and how to read it. */
export interface Expected<Value> {
  readonly type: number;
  read(reply: PacketReader): Value;
  /** How large it can be, if that matters. */
  readonly size?: number;
}

export const DONE: Expected<void> = { type: REPLY.status, read: () => undefined };

/** Lets work start in the order of its coming, while there is room. */
export class Window {
  private waiting: { cost: number; start: () => void }[] = [];
  private next = 0;

  constructor(private room: number) {}

  enter(cost: number, start: () => void): void {
    this.waiting.push({ cost, start });
    this.leave(0);
  }

  leave(cost: number): void {
    this.room += cost;
    for (let first; (first = this.waiting[this.next]) && first.cost <= this.room;) {
      this.room -= first.cost;
      if (++this.next === this.waiting.length) [this.waiting, this.next] = [[], 0];
      first.start();
    }
  }
}

interface Pending {
  readonly cost: number;
  accept(type: number, reply: PacketReader): void;
  reject(error: Error): void;
}

/** Sends requests in order without waiting for replies, and matches those up. Trusts nothing that the server sends. */
export class SftpSession {
  readonly extensions = new Set<string>();
  readonly greeted: Promise<void>;
  private greeting: { resolve(): void; reject(error: Error): void } | undefined;
  private readonly pending = new Map<number, Pending>();
  private readonly window = new Window(WINDOW);
  private lastId = 0;
  private unread: Buffer = Buffer.alloc(0);
  private ending: { readonly error: Error; readonly closed: Promise<void> } | undefined;
  private silentSeconds = 0;
  private readonly watchdog: NodeJS.Timeout;

  /** `mayPrompt` lets the greeting take any time, since someone may be typing a password. */
  constructor(
    private readonly link: SftpLink,
    readonly host: string,
    mayPrompt = false,
  ) {
    this.greeted = new Promise((resolve, reject) => (this.greeting = { resolve, reject }));
    // Ticks are counted, and not the clock, so that a busy or sleeping computer is not taken for a silent server.
    this.watchdog = setInterval(() => {
      if (this.isChatty) return void this.end(this.chatter());
      const isWaiting = this.greeting ? !mayPrompt : this.pending.size > 0;
      this.silentSeconds = isWaiting ? this.silentSeconds + 1 : 0;
      if (this.silentSeconds < SILENT_SECONDS) return;
      void this.end(new NotexError('connection-lost', '{host} has not answered for a minute.', { host }));
    }, 1000).unref();
    link.input.on('data', (chunk: Buffer) => this.receive(chunk));
    link.input.on('close', () => {
      if (this.isChatty) void this.end(this.chatter());
      if (!this.ending) void link.explainEnd(!this.greeting).then((error) => this.end(error));
    });
    // A broken pipe closes the input too, and is explained there.
    for (const pipe of [link.input, link.output]) pipe.on('error', () => undefined);
    link.output.write(encodePacket(REQUEST.init, [3]));
  }

  request<Value>(type: number, fields: readonly Field[], expected: Expected<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      if (this.ending) return reject(this.ending.error);
      const id = (this.lastId = (this.lastId + 1) >>> 0);
      const sent = fields.reduce<number>((sum, field) => sum + (typeof field === 'object' ? field.length : 0), 0);
      const cost = Math.max(LEAST_COST, sent, expected.size ?? 0);
      const accept = (replyType: number, reply: PacketReader): void => {
        const status = replyType === REPLY.status ? reply.number() : STATUS.ok;
        if (status !== STATUS.ok) reject(new Refusal(status, reply.isAtEnd ? '' : reply.text()));
        else if (replyType === expected.type) resolve(expected.read(reply));
        else throw this.nonsense();
      };
      this.pending.set(id, { cost, accept, reject });
      this.window.enter(cost, () => this.link.output.write(encodePacket(type, [id, ...fields])));
    });
  }

  /** Whatever is under way, or is asked for later, fails with `error`. */
  end(error: Error): Promise<void> {
    if (!this.ending) {
      this.ending = { error, closed: this.link.close() };
      clearInterval(this.watchdog);
      for (const waiting of [this.greeting, ...this.pending.values()]) waiting?.reject(error);
      this.pending.clear();
    }
    return this.ending.closed;
  }

  nonsense(): NotexError {
    return new NotexError('io', '{host} sent an answer that is not valid SFTP.', { host: this.host });
  }

  private receive(chunk: Buffer): void {
    if (this.ending) return;
    this.silentSeconds = 0;
    this.unread = this.unread.length === 0 ? chunk : Buffer.concat([this.unread, chunk]);
    try {
      if (this.isChatty) {
        // The text is gathered up to the greeting, or else until the watchdog's next tick.
        if (this.unread.includes(0) || this.unread.length > 1000) throw this.chatter();
        return;
      }
      while (this.unread.length >= 4) {
        const end = 4 + this.unread.readUInt32BE();
        if (end > LONGEST_PACKET) throw this.nonsense();
        if (end > this.unread.length) return;
        const packet = new PacketReader(this.unread.subarray(4, end));
        this.unread = this.unread.subarray(end);
        if (this.greeting) this.acceptGreeting(packet);
        else this.acceptReply(packet);
      }
    } catch (error) {
      void this.end(error instanceof NotexError ? error : this.nonsense());
    }
  }

  /** No packet is so long that its first byte is other than 0. */
  private get isChatty(): boolean {
    return this.greeting !== undefined && (this.unread[0] ?? 0) !== 0;
  }

  private chatter(): NotexError {
    return new NotexError(
      'program-failed',
      '{host} printed "{text}" where SFTP should start. A login script there, such as .bashrc, must print nothing when there is no terminal.',
      { host: this.host, text: quoted(this.unread.toString().split('\0', 1).join()) || '\\n' },
    );
  }

  private acceptGreeting(packet: PacketReader): void {
    if (packet.byte() !== REPLY.version) throw this.nonsense();
    const version = packet.number();
    if (version !== 3) {
      throw new NotexError('program-failed', '{host} speaks version {version} of SFTP, and notex needs version 3.', {
        host: this.host,
        version,
      });
    }
    for (; !packet.isAtEnd; packet.bytes()) this.extensions.add(packet.text());
    this.greeting?.resolve();
    this.greeting = undefined;
  }

  private acceptReply(packet: PacketReader): void {
    const [type, id] = [packet.byte(), packet.number()];
    const request = this.pending.get(id);
    if (!request) throw this.nonsense();
    request.accept(type, packet);
    this.pending.delete(id);
    this.window.leave(request.cost);
  }
}
