import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import { addNote, Document, parseQuery, ROOT, Search } from '../dist/product.cjs';
import { cachedTextFiles } from '../support/cache.js';
import { makeText } from '../support/corpus.js';
import { QUERIES } from '../support/queries.js';
import { sized } from '../support/shapes.js';
import { LARGE_DOCUMENT, LONG_NOTE_CHARACTERS } from '../support/sizes.js';
import { figure } from '../support/table.js';
import { median, medians, timed } from '../support/timing.js';

const PAGE = 50;
const ROUNDS = { notex: 5, toEnd: 3, ripgrep: 3 };
const LONGEST_STEP_MS = 10;

function ripgrep(term, folder) {
  const args = ['--no-config', '--no-ignore', '-i', '-F', '-l', '-e', term, '.'];
  const { stdout, stderr, status, error } = spawnSync('rg', args, { cwd: folder, maxBuffer: Infinity });
  if (error || status > 1) throw new Error(`ripgrep (rg) is the baseline, and did not run: ${error ?? stderr}`);
  return stdout;
}

function countByRipgrep(terms, folder) {
  const [first, ...others] = terms.map((term) => new Set(ripgrep(term, folder).toString().match(/.+/g)));
  return [...first].filter((file) => others.every((files) => files.has(file))).length;
}

function showPage(search) {
  for (let index = 0; index < Math.min(PAGE, search.count); index++) search.snippetOf(search.hitAt(index));
}

function firstPage(document, typed) {
  const search = new Search([document], parseQuery(typed));
  search.advance(Infinity, PAGE);
  showPage(search);
}

/** The time that `work` takes, less any that the system gave to other programs meanwhile. */
function ownTime(work) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  work();
  const { user, system } = process.cpuUsage(used);
  return Math.min(performance.now() - start, (user + system) / 1000);
}

function runToEnd(document, typed) {
  const start = performance.now();
  const search = new Search([document], parseQuery(typed));
  let longest = 0;
  const step = () => search.advance(0.1);
  while (!search.isDone) longest = Math.max(longest, ownTime(step));
  return { search, longest, ms: performance.now() - start };
}

function reportLongestStep(context, what, steps) {
  const { name, longest } = steps.reduce((worst, other) => (other.longest > worst.longest ? other : worst));
  context.report({
    name: `Longest step, ${what} (${name})`,
    value: longest,
    unit: 'ms',
    baseline: { name: 'median query', value: median(steps.map((step) => step.longest)) },
    budget: { most: LONGEST_STEP_MS },
  });
}

async function againstRipgrep(context, size) {
  const document = Document.open(context.document(sized(size)));
  const folder = cachedTextFiles(sized(size));
  const steps = [];
  for (const { name, terms, typed, faster } of QUERIES) {
    const runs = Array.from({ length: ROUNDS.toEnd }, () => runToEnd(document, typed));
    const [{ search }] = runs;
    const [longest, ms] = ['longest', 'ms'].map((key) => median(runs.map((run) => run[key])));
    steps.push({ name, longest });

    // Not in turns: starting a program slows this one for a while, as its memory is shared and taken back.
    const [value] = await medians(ROUNDS.notex, [() => timed(() => firstPage(document, typed))]);
    assert.equal(search.count, countByRipgrep(terms, folder), `notex and ripgrep disagree on ${typed}`);
    const [bare] = await medians(ROUNDS.ripgrep, [() => timed(() => ripgrep(terms[0], folder))]);
    context.report({
      name: `First hits, ${figure(size)} notes: ${name}`,
      value,
      unit: 'ms',
      baseline: { name: 'rg -i', value: bare },
      budget: { faster: size === LARGE_DOCUMENT ? faster : null },
      remark: `all ${figure(search.count)} in ${figure(ms)} ms`,
    });
  }
  reportLongestStep(context, `${figure(size)} notes`, steps);
  document.close();
}

/** The note is the newest, and what is looked for is at its very end. */
function withLongNote(context) {
  const document = Document.open(context.copy(sized(1000)));
  const body = `${makeText(0, LONG_NOTE_CHARACTERS)} Crème brûlée, #dessert`;
  const { note } = addNote(document, { parent: ROOT }, { title: 'Long', body });
  const steps = ['creme', '"eme bru"', '"creme brulee"', '#dessert', 'brulee -unfindable'].map((typed) => {
    const rounds = Array.from({ length: ROUNDS.notex }, () => {
      const { search, longest } = runToEnd(document, typed);
      const hit = search.hitAt(search.indexOf(document, note));
      const snippet = () => assert.match(search.snippetOf(hit), /brûlée/);
      return Math.max(longest, ownTime(snippet));
    });
    return { name: typed, longest: median(rounds) };
  });
  reportLongestStep(context, 'a 5 MB hit', steps);
  document.close();
}

export default async function searching(context) {
  for (const size of context.sizes.slice(1)) await againstRipgrep(context, size);
  withLongNote(context);
}
