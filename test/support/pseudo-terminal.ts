import { readSync, writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';

/**
 * Hands on all that a node-pty child writes. Left alone, node-pty loses the last output of a program that has ended:
 * its stream stops at the first short read after the hang-up, or is destroyed by a timer 200 ms after the exit.
 */
export function readWholeOutput(child, onText) {
  const stream = child._socket;
  const destroy = stream._destroy.bind(stream);
  // One decoder serves the stream and the rest, since a character may be split between them.
  const decoder = new StringDecoder('utf8');
  stream.setEncoding('latin1');
  child.onData((bytes) => onText(decoder.write(Buffer.from(bytes, 'latin1'))));
  stream._destroy = (error, done) => {
    onText(decoder.end(readRest(child.fd)));
    destroy(error, done);
  };
}

/** node-pty writes on another thread, which may get there after the descriptor is closed and its number used again. */
export function inputWriter({ _socket: stream, fd }) {
  let waiting = Buffer.alloc(0);
  const flush = () => {
    if (stream.destroyed) return;
    try {
      waiting = waiting.subarray(writeSync(fd, waiting));
    } catch (error) {
      if (error.code === 'EIO') return;
      if (error.code !== 'EAGAIN') throw error;
    }
    if (waiting.length > 0) setImmediate(flush);
  };
  return (raw) => {
    const isIdle = waiting.length === 0;
    waiting = Buffer.concat([waiting, Buffer.from(raw)]);
    if (isIdle) flush();
  };
}

function readRest(descriptor) {
  const parts = [];
  for (;;) {
    const part = Buffer.alloc(4096);
    try {
      const length = readSync(descriptor, part);
      if (length === 0) break;
      parts.push(part.subarray(0, length));
    } catch (error) {
      // Both mean that nothing is left: EIO once the program has closed its end, EAGAIN before that.
      if (error.code === 'EIO' || error.code === 'EAGAIN') break;
      throw error;
    }
  }
  return Buffer.concat(parts);
}
