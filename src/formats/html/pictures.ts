import type { NoteSources, Picture } from '../rich-text/rich-text.js';

// SVG is left out, because it can hold script and refer to other files.
const SIGNATURES = { png: /^\x89PNG/, jpeg: /^\xff\xd8\xff/, gif: /^GIF8[79]a/, webp: /^RIFF.{4}WEBP/s };
const SIGNATURE_BYTES = 12;

/** Stretches whose Base64 can be put end to end. The first is long enough for a signature, if the content is. */
function* inTriples(content: Iterable<Uint8Array>): Generator<Buffer, void> {
  let held = Buffer.alloc(0);
  for (const piece of content) {
    held = Buffer.concat([held, piece]);
    if (held.length < SIGNATURE_BYTES) continue;
    const whole = held.length - (held.length % 3);
    yield held.subarray(0, whole);
    held = held.subarray(whole);
  }
  yield held;
}

function* encode(type: string, first: Buffer, rest: Iterable<Buffer>): Generator<string> {
  yield `data:image/${type};base64,${first.toString('base64')}`;
  for (const stretch of rest) yield stretch.toString('base64');
}

function contentOf({ attachment, source }: Picture, sources: NoteSources): Iterable<Uint8Array> {
  if (attachment !== undefined) return sources.attachment(attachment) ?? [];
  const start = /^data:image\/\w+;base64,/i.exec(source)?.[0];
  return start === undefined ? [] : [Buffer.from(source.slice(start.length), 'base64')];
}

/** A picture's `data:` address in pieces, if its content is at hand and is a picture, whatever its name says. */
export function dataAddress(picture: Picture, sources: NoteSources): Iterable<string> | undefined {
  const stretches = inTriples(contentOf(picture, sources));
  const first = stretches.next().value ?? Buffer.alloc(0);
  const start = first.toString('latin1', 0, SIGNATURE_BYTES);
  const [type] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  if (type !== undefined) return encode(type, first, stretches);
  stretches.return();
  return undefined;
}
