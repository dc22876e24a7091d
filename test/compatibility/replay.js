// How a build is observed. The recorder and the tests share this, so it is plain JavaScript.
// A `run` is `(home, args, { input, env }) => ({ status, stdout, stderr })`.
import { existsSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLOCK = fileURLToPath(new URL('clock.cjs', import.meta.url));
const ZONE = 'Europe/Berlin';
// In the past, because an import also reads when a file was made, which cannot be set.
const START = new Date('2021-03-10T08:00:00+01:00');
const MINUTE_MS = 60_000;
const SECONDS_TODAY = /(2021-03-10T\d\d:\d\d):\d\d(\.\d+)?/g;
const ID = /\b[0-9a-f]{20,}\b/g;
/** Fields that hold messages, which may be reworded. */
const WORDING = ['description', 'warnings', 'problems', 'losses'];

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Leaves out the fields that a later version added. Lists keep all their items. */
export function withoutAdditions(actual, recorded) {
  if (Array.isArray(actual) && Array.isArray(recorded)) {
    return actual.map((item, index) => withoutAdditions(item, recorded[index]));
  }
  if (!isObject(actual) || !isObject(recorded)) return actual;
  const names = Object.keys(recorded).filter((name) => name in actual);
  return Object.fromEntries(names.map((name) => [name, withoutAdditions(actual[name], recorded[name])]));
}

function kindOf(value) {
  if (Array.isArray(value)) return value.length > 0 ? [kindOf(value[0])] : [];
  return value === null ? null : `<${typeof value}>`;
}

function jsonOrText(text) {
  try {
    return { json: JSON.parse(text) };
  } catch {
    return { text };
  }
}

/** Splits at spaces outside single quotes. */
const wordsOf = (line) => Array.from(line.matchAll(/'([^']*)'|\S+/g), ([word, quoted]) => quoted ?? word);

/**
 * Runs the steps of a session in `home`, a minute apart, and returns what each gave. An id becomes `<NAME#1>`, after the
 * `as` or else the number of the step that first showed it. Later steps can use that, or `<NAME#1:8>` for its start.
 */
export function play(run, home, { files, steps }) {
  for (const [name, bytes] of Object.entries(files)) {
    const path = join(home, name);
    mkdirSync(dirname(path), { recursive: true });
    // One character is one byte, so that a file can be in any encoding.
    writeFileSync(path, bytes, 'latin1');
    for (const made of [path, dirname(path)]) utimesSync(made, START, START);
  }
  const labels = new Map();
  const withIds = (word) =>
    word.replace(/<([\w-]+#\d+)(?::(\d+))?>/g, (whole, label, length) => {
      const [id] = [...labels].find(([, known]) => known === label) ?? [];
      return id?.slice(0, length) ?? whole;
    });

  return steps.map((step, index) => {
    let newIds = 0;
    const labelOf = (id) => {
      if (!labels.has(id)) labels.set(id, `${step.as ?? index + 1}#${++newIds}`);
      return `<${labels.get(id)}>`;
    };
    const normalise = (value, name) => {
      if (WORDING.includes(name) || step.varies?.includes(name)) return kindOf(value);
      if (Array.isArray(value)) return value.map((item) => normalise(item));
      if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, normalise(v, k)]));
      if (typeof value !== 'string') return value;
      return value.replaceAll(home, '<home>').replace(SECONDS_TODAY, '$1:<ss>').replace(ID, labelOf);
    };

    const args = wordsOf(step.run).map(withIds);
    const env = {
      HOME: home,
      TZ: ZONE,
      NODE_OPTIONS: `--require ${JSON.stringify(CLOCK)}`,
      REPLAY_NOW: String(START.getTime() + (index + 1) * MINUTE_MS),
      ...step.env,
    };
    const { status, stdout } = run(home, args, { input: step.input ?? '', env });
    const result = { status, ...(args.includes('--json') ? jsonOrText(stdout) : { text: stdout }) };
    if (step.writes && existsSync(join(home, step.writes))) {
      result.file = jsonOrText(readFileSync(join(home, step.writes), 'utf8'));
    }
    // Additions go first, so that an id in a new field takes no label.
    return normalise(withoutAdditions(result, step.gives));
  });
}

/** From each flag in a command's help, long or short, to its long name and whether it takes a value. */
export function flagsOf(run, home, command) {
  const { stdout } = run(home, [...wordsOf(command), '--help'], {});
  const options = stdout.matchAll(/^ {2}(?:(-\w), | {4})(--[\w-]+)[^]*?\[(boolean|string|number|array)\]/gm);
  return Object.fromEntries(
    [...options].flatMap(([, short, long, type]) => [
      [long, type === 'boolean' ? 'switch' : 'value'],
      ...(short ? [[short, long]] : []),
    ]),
  );
}

/** From each command's id to its default keys, as `docs/keys.md` under `root` lists them. */
export function keysOf(root) {
  const rows = readFileSync(join(root, 'docs/keys.md'), 'utf8').matchAll(/^\| (.*?) \| .* \| `([^`]+)` \|$/gm);
  const keysIn = (cell) => Array.from(cell.matchAll(/`(.+?)`(?:, |$)/g), ([, key]) => key.replaceAll('\\|', '|'));
  return Object.fromEntries(Array.from(rows, ([, keys, id]) => [id, keysIn(keys)]));
}

/** What the program has to say against these values of each setting: nothing, if it accepts them all. */
export function complaintsAbout(run, home, settings) {
  const rounds = Math.max(...Object.values(settings).map((values) => values.length));
  run(home, ['init', 'settings.notex'], {});
  return Array.from({ length: rounds }, (_, round) => {
    const config = Object.entries(settings).map(([name, values]) => [name, values[round]]);
    writeFileSync(join(home, 'config.json'), JSON.stringify(Object.fromEntries(config)));
    // Reading a date needs the settings, and then any mistake in them is a warning.
    const { status, stderr } = run(home, ['add', 'Note', '--date', '2021-01-15'], {});
    return status === 0 ? stderr : `Status ${status}: ${stderr}`;
  }).filter(Boolean);
}
