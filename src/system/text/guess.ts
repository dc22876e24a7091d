const SAMPLE_BYTES = 4096;
/** Russian letters from the most to the least common. */
const RUSSIAN_BY_FREQUENCY = 'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ';

function isControl(code: number): boolean {
  // Tab, line and page breaks, and the escape of colored logs all occur in text.
  return code < 0x09 || (code > 0x0d && code < 0x20 && code !== 0x1b);
}

/** Whether bytes can be text in UTF-8 or a code page: no NUL, and control characters are rare. */
export function looksLikeNarrowText(bytes: Buffer): boolean {
  const length = Math.min(bytes.length, SAMPLE_BYTES / 8);
  let controls = 0;
  for (let at = 0; at < length; at++) if (isControl(bytes[at] ?? 0)) controls++;
  return controls <= 1 + length / 10 && !bytes.includes(0);
}

function scoreUtf16(sample: Buffer, littleEndian: boolean): number {
  let score = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    const unit = littleEndian ? sample.readUInt16LE(at) : sample.readUInt16BE(at);
    if (isControl(unit) || unit >= 0xfffe) return 0;
    if (unit < 0x700) score += 1;
    // Random bytes read as ideographs too, so these count for less than alphabets.
    else if ((unit >= 0x3000 && unit < 0xa000) || (unit >= 0xac00 && unit < 0xd7a4)) score += 0.5;
  }
  return score / (sample.length / 2);
}

/** The byte order of UTF-16 without a mark, if the bytes read well that way. */
export function guessUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const little = scoreUtf16(sample, true);
  const big = scoreUtf16(sample, false);
  if (Math.max(little, big) <= 0.5) return undefined;
  return little >= big ? 'utf-16le' : 'utf-16be';
}

function scoreRussian(sample: Buffer, encoding: string): number {
  const text = new TextDecoder(encoding).decode(sample);
  let score = 0;
  for (const character of text.replace(/[\0-\x7f«»—–…№“”„’\xa0]/g, '')) {
    const lower = character.toLowerCase();
    const rank = RUSSIAN_BY_FREQUENCY.indexOf(lower.replace(/[ії]/, 'и').replace('є', 'е'));
    score -= (rank < 0 ? 40 : rank) + (lower === character ? 0 : 4);
  }
  // The two code pages swap the cases, so the wrong one reads "Word" as "wORD".
  return score - 40 * (text.match(/[а-я][А-Я]/g)?.length ?? 0);
}

function isMostlyUtf8(sample: Buffer): boolean {
  const beyondAscii = sample.toString().replace(/[\0-\x7f]/g, '');
  return beyondAscii.replaceAll('\ufffd', '').length > beyondAscii.length * 0.7;
}

/** The likeliest encoding of text that is not valid UTF-8. It is `utf-8` when only a few bytes are damaged. */
export function guessNarrowEncoding(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 1);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  if (isMostlyUtf8(sample)) return 'utf-8';
  // Cyrillic letters stand next to each other; accented ones stand among plain Latin letters.
  const letters = sample.toString('latin1');
  const together = letters.match(/[\xc0-\xff](?=[\xc0-\xff])/g)?.length ?? 0;
  const amongLatin = letters.match(/[a-z](?=[\xc0-\xff])|[\xc0-\xff](?=[a-z])/gi)?.length ?? 0;
  if (together <= amongLatin) return 'windows-1252';
  return scoreRussian(sample, 'koi8-r') > scoreRussian(sample, 'windows-1251') ? 'koi8-r' : 'windows-1251';
}
