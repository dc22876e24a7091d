import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  attach,
  blobContent,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  openDocument,
  outlineOf,
  problemsOf,
} from '../support/documents.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
// Within the project, so that the program finds the database driver.
const BUILT = inProject('test/store/support/dist');
const TREE = 'A(B(C), D(C))';
const SPREAD = 8;

beforeAll(() =>
  execFileSync(process.execPath, [inProject('scripts/build.js'), 'test/store/support/killed-move.ts', BUILT]),
);
afterAll(() => rmSync(BUILT, { recursive: true, force: true }));

test('a move between documents that is killed at any point leaves the notes in at least one', async () => {
  const [source, destination] = [await documentWith(`${TREE}, Stays`), await documentWith('There')];
  await attach(source, idOf(source, 'C'), 'plan.txt', 'The plan');
  source.close();
  destination.close();
  const move = (fatal) => {
    const folder = folderWith({ from: readFileSync(source.path), to: readFileSync(destination.path) });
    const paths = [join(folder, 'from'), join(folder, 'to')];
    return { paths, ...spawnSync(process.execPath, [join(BUILT, 'killed-move.cjs'), ...paths, String(fatal)]) };
  };

  const statements = JSON.parse(move(-1).stdout.toString());
  const commits = statements.flatMap((text, index) => (text === 'COMMIT' ? [index] : []));
  // Each file first takes note of its new path.
  expect(commits).toHaveLength(4);
  const spread = Array.from({ length: SPREAD }, (_, part) => Math.floor((part * statements.length) / SPREAD));

  for (const fatal of new Set([...spread, ...commits, ...commits.map((index) => index + 1)])) {
    const { paths, signal } = move(fatal);
    const [from, to] = paths.map(openDocument);
    const [hasArrived, hasLeft] = [commits[1], commits[3]].map((index) => fatal > index);
    expect([signal, outlineOf(from), outlineOf(to)]).toEqual([
      'SIGKILL',
      hasLeft ? 'Stays' : `${TREE}, Stays`,
      hasArrived ? `There, ${TREE}` : 'There',
    ]);
    const holder = hasArrived ? to : from;
    expect(blobContent(holder, noteAt(holder, 'C').attachments[0].blob).toString()).toBe('The plan');
    expect(await Promise.all([from, to].map(problemsOf))).toEqual([[], []]);
  }
});
