// Lists what locales/ru.json lacks, has wrong or no longer needs. Takes the path of another catalogue instead.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { loadSource, root } from './load-source.js';

// An import would first scan all of the compiler for its exports.
const ts = createRequire(import.meta.url)('typescript');

/** From each English message to whether it has a count. */
const messages = new Map();

/** The texts that an expression can give, as far as they are written out in it. */
function literalsOf(node) {
  if (!node) return [];
  if (ts.isStringLiteralLike(node)) return [node.text];
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(literalsOf) : [];
}

function add(texts, hasCount = false) {
  for (const text of texts)
    if (text && !/^\d+$/.test(text)) messages.set(text, hasCount || messages.get(text) === true);
}

function nodesOf(node, all = []) {
  all.push(node);
  ts.forEachChild(node, (child) => void nodesOf(child, all));
  return all;
}

const nodes = readdirSync(join(root, 'src'), { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ts.createSourceFile(path, readFileSync(join(root, 'src', path), 'utf8'), ts.ScriptTarget.Latest, true))
  .flatMap((file) => nodesOf(file));

const classes = new Map(nodes.filter(ts.isClassDeclaration).map((node) => [node.name.text, node]));
const parentOf = (name) => classes.get(name)?.heritageClauses?.[0].types[0].expression.getText();

/** Which argument is the message, for NotexError and its heirs that leave it to their callers to give one. */
function messageIndex(name) {
  if (!classes.has(name)) return -1;
  const made = classes.get(name).members.find(ts.isConstructorDeclaration);
  return made ? made.parameters.findIndex(({ name }) => name.getText() === 'template') : messageIndex(parentOf(name));
}

for (const node of nodes.filter((node) => ts.isCallExpression(node) || ts.isNewExpression(node))) {
  const callee = node.expression.getText();
  const made = callee === 'super' ? parentOf(ts.findAncestor(node, ts.isClassLike).name?.text) : callee;
  if (callee === 'plural') add(literalsOf(node.arguments[2]), true);
  else add(literalsOf(node.arguments?.[callee === 't' ? 0 : messageIndex(made)]));
}

// A label or a menu is written in English and translated when shown, in the command table and outside it.
for (const { name, initializer } of nodes.filter(ts.isPropertyAssignment)) {
  if (name.text === 'label') add(literalsOf(initializer));
  if (name.text === 'menu') add(literalsOf(initializer).flatMap((menu) => menu.split('/')));
}
const { allCommandGroups } = await loadSource('src/panes/command-table.ts');
for (const { title, commands } of allCommandGroups()) {
  add([
    title,
    ...commands.flatMap(({ label, bar, menu = '' }) => [label, bar && `${bar} (key bar)`, ...menu.split('/')]),
  ]);
}

const slotsOf = (text) => [...new Set(text.match(/\{\w+\}/g))].sort().join(' ');

function faultOf(message, translation, categories) {
  if (translation === undefined) return 'missing';
  if (!messages.has(message)) return 'not needed';
  const texts = messages.get(message) ? categories.map((category) => translation[category]) : [translation];
  if (!texts.every((text) => typeof text === 'string' && text !== '')) {
    return messages.get(message) ? `needs ${categories.join(', ')}` : 'needs one text';
  }
  return texts.some((text) => slotsOf(text) !== slotsOf(message)) ? 'slots differ' : undefined;
}

const path = process.argv[2] ?? join(root, 'locales/ru.json');
const catalogue = new Map(Object.entries(JSON.parse(readFileSync(path, 'utf8'))));
const rules = new Intl.PluralRules(basename(path, '.json'));
// Counts are whole numbers, so a category for fractions is not asked for.
const categories = [...new Set(Array.from({ length: 200 }, (_, count) => rules.select(count + 1)))];
for (const message of new Set([...messages.keys(), ...catalogue.keys()])) {
  const fault = faultOf(message, catalogue.get(message), categories);
  if (fault === undefined) continue;
  console.log(
    `${fault}${fault === 'missing' && messages.get(message) ? ', with a count' : ''}: ${JSON.stringify(message)}`,
  );
  process.exitCode = 1;
}
