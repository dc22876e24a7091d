import assert from 'node:assert';
import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NOTEX } from '../support/paths.js';
import { timeAndPeak } from '../support/peak.js';

const PIECE_CHARACTERS = 1e6;
const LINE = '<div>Some <b>bold</b> words in a line of ordinary length, as a note of Evernote has them.</div>';

/** Each shape writes about `count` megabytes, and gives the number of its notes. */
const SHAPES = {
  'one resource': (write, piece, count) => {
    write('<note><title>Film</title><content/><resource><data encoding="base64">');
    for (let at = 0; at < count; at++) write(piece());
    write('</data><mime>video/mp4</mime></resource></note>');
    return 1;
  },
  'notes with pictures': (write, piece, count) => {
    for (let at = 0; at < count; at++) {
      write(`<note><title>Note ${at}</title><content><![CDATA[<en-note>${LINE.repeat(100)}</en-note>]]></content>`);
      write(`<resource><data encoding="base64">${piece()}</data><mime>image/png</mime></resource></note>`);
    }
    return count;
  },
};

function base64Piece() {
  const bytes = randomBytes(Math.floor(PIECE_CHARACTERS / 77) * 57);
  return bytes.toString('base64').replace(/.{76}/g, '$&\n');
}

function measure(context, shape, megabytes) {
  const home = context.folder();
  const env = context.environment(home);
  const path = join(home, 'notes.enex');
  writeFileSync(path, '<?xml version="1.0" encoding="UTF-8"?>\n<en-export>');
  const notes = shape((text) => appendFileSync(path, text), base64Piece, megabytes);
  appendFileSync(path, '</en-export>');

  context.notex(['init', join(home, 'notes.notex')], env);
  const { ms, stdout, MiB } = timeAndPeak(context, [NOTEX, 'import', path, '--json'], env);
  assert.equal(JSON.parse(stdout).imported, notes);
  rmSync(home, { recursive: true });
  return { ms, MiB };
}

export default function enex(context) {
  const [megabytes, size] = context.large ? [1000, '1 GB'] : [100, '100 MB'];
  for (const [name, shape] of Object.entries(SHAPES)) {
    const tenth = measure(context, shape, megabytes / 10);
    const whole = measure(context, shape, megabytes);
    const row = (unit) => ({ value: whole[unit], unit, baseline: { name: 'a tenth of it', value: tenth[unit] } });
    context.report({ name: `Evernote, ${size}, ${name}, peak memory`, ...row('MiB'), budget: { most: 400 } });
    context.report({ name: `Evernote, ${size}, ${name}, one run`, ...row('ms'), budget: { times: 12 } });
  }
}
