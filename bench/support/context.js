import { spawnSync } from 'node:child_process';
import { closeSync, copyFileSync, fsyncSync, mkdtempSync, openSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cachedDocument } from './cache.js';
import { NOTEX } from './paths.js';
import { Program } from './program.js';
import { LARGE_DOCUMENT } from './sizes.js';
import { printRow } from './table.js';

const NOT_INHERITED = /^(NO_COLOR|FORCE_COLOR|COLORTERM|TMUX|LANGUAGE|LC_.*|NOTEX_.*)$/;

/** What a group works with. A `shape` describes a document: see shapes.js. */
export class Context {
  #scratch;
  #markdown;

  constructor({ large, markdown, scratch }) {
    this.#markdown = markdown;
    this.#scratch = scratch;
    this.large = large;
    /** The numbers of notes at which to measure a cost that may grow with the document. */
    this.sizes = [100, 1000, 10_000, ...(large ? [LARGE_DOCUMENT] : [])];
  }

  /** See `printRow`. */
  report(row) {
    printRow(row, this.#markdown);
  }

  /** A new folder, removed when the group ends. */
  folder() {
    return mkdtempSync(join(this.#scratch, 'folder-'));
  }

  /** The path of a document that later runs use too. To change one, take a `copy`. */
  document(shape) {
    return cachedDocument(shape);
  }

  copy(shape) {
    const original = this.document(shape);
    const path = join(this.folder(), basename(original));
    copyFileSync(original, path);
    // Otherwise the first commit would wait for the whole copy to reach the disk.
    const file = openSync(path, 'r+');
    fsyncSync(file);
    closeSync(file);
    return path;
  }

  environment(home = this.folder()) {
    const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
    return { ...Object.fromEntries(inherited), TERM: 'xterm-256color', LANG: 'C.UTF-8', NOTEX_HOME: home };
  }

  /** Runs Node to its end, and gives the time and standard output. Throws if it fails. */
  node(args, env = this.environment()) {
    const start = performance.now();
    const { status, stdout, stderr, error } = spawnSync(process.execPath, args, { env, maxBuffer: Infinity });
    const ms = performance.now() - start;
    if (status !== 0) throw error ?? new Error(`node ${args.join(' ')} ended with status ${status}:\n${stderr}`);
    return { ms, stdout: stdout.toString() };
  }

  notex(args, env) {
    return this.node([NOTEX, ...args], env);
  }

  /** Starts the interface on a document, and waits for the first screen that shows `text`. */
  async open(path, text, env = this.environment()) {
    const program = new Program([NOTEX, path], env);
    await program.see(text);
    await program.settle();
    return program;
  }
}
