import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

test('the man page is as "npm run docs" writes it', () => {
  const written = execFileSync(process.execPath, ['scripts/man-page.js', '--print'], { cwd: ROOT, encoding: 'utf8' });
  expect(readFileSync(join(ROOT, 'man/notex.1'), 'utf8')).toBe(written);
});

test('every link between the pages of the manual leads to a file, and the README leads to every page', () => {
  const pages = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`);
  const linksIn = (page) => {
    const prose = readFileSync(join(ROOT, page), 'utf8').replace(/```[^]*?```|`.*?`/g, '');
    return Array.from(prose.matchAll(/\]\(([\w./-]+)(?:#[^)]*)?\)/g), ([, target]) => join(dirname(page), target));
  };
  expect(['README.md', ...pages].flatMap(linksIn).filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
  expect(linksIn('README.md')).toEqual(expect.arrayContaining(pages));
});
