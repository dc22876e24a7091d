import { readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';

/**
 * Hands on all that a node-pty child writes. Left alone, node-pty loses the last output of a program that has ended:
 * its stream stops at the first short read after the hang-up, or is destroyed by a timer 200 ms after the exit.
 */
export function readWholeOutput(child, { onText, onClose }) {
  const stream = child._socket;
  const destroy = stream._destroy.bind(stream);
  // One decoder serves the stream and the rest, since a character may be split between them.
  const decoder = new StringDecoder('utf8');
  stream.setEncoding('latin1');
  child.onData((bytes) => onText(decoder.write(Buffer.from(bytes, 'latin1'))));
  stream._destroy = (error, done) => {
    // Input that still waits would go to a closed descriptor, or to the next file that gets its number.
    child._writeStream._writeQueue.length = 0;
    onClose();
    onText(decoder.end(readRest(child.fd)));
    destroy(error, done);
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
