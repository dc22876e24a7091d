import { homedir } from 'node:os';
import { join } from 'node:path';
import { BlockList } from '../../src/forms/attachments/block-list.js';
import { withAttachments } from '../../src/forms/attachments/blocks-view.js';
import { insertBlocks, splitBlocks, withoutBlocksOf } from '../../src/forms/attachments/blocks.js';
import { droppedPaths } from '../../src/forms/attachments/dropped.js';
import { Recent } from '../../src/forms/attachments/recent.js';
import { folderWith } from '../support/documents.js';

const files = (...names) => names.map((name) => ({ name, size: 1, blob: name }));
const PICTURE = '![Map](attachment:a.png)';

test('a code block is one block, and so is an attachment on a line of its own', () => {
  const code = `\`\`\`\n\n${PICTURE}\n\`\`\``;
  const body = `one\r\ntwo\r\n${PICTURE}\r\nsee ${PICTURE}\n\n\n${code}\n\n[x](<attachment:b c.pdf>)\n`;
  expect(splitBlocks(body).map(({ from, to, shown }) => shown?.name ?? body.slice(from, to))).toEqual([
    'one\r\ntwo',
    'a.png',
    `see ${PICTURE}`,
    code,
    'b c.pdf',
  ]);
});

test('moving and removing never run two paragraphs together', () => {
  const body = `one\n${PICTURE}\ntwo\n`;
  const list = new BlockList(body, files('a.png', 'b.pdf'));
  expect(list.moved(1, -1)).toEqual({ body: `${PICTURE}\n\none\n\ntwo\n`, index: 0 });
  expect([list.moved(0, -1), list.moved(2, 1), list.withoutBlock(1)]).toEqual([null, null, null]);
  expect(list.moved(3, -1)).toEqual({ body: `${body}\n[b.pdf](attachment:b.pdf)\n`, index: 3 });
  expect(withoutBlocksOf(`${body}${PICTURE}`, files('a.png'))).toBe('one\n\ntwo');
});

test('a size is kept in a tag, with the description, and goes again past 100%', () => {
  const resized = (body, direction) => new BlockList(body, files('a.png')).resized(0, direction).body;
  const tag = '<img src="attachment:a.png" alt="&#34;A&#34; &#60;b" width="90%">';
  expect(resized('!["A" <b](attachment:a.png)', -1)).toBe(tag);
  expect(resized(resized(tag, 1), 1)).toBe('!["A" \\<b](attachment:a.png)');
  expect(resized('', -1)).toBe('<img src="attachment:a.png" width="90%">');
  expect(resized('<img src="attachment:a.png" width="10%">', -1)).toContain('"10%"');
});

test.each(['../x.png', '$(x).png', 'a) [b] "c" <d> & 100%.png', 'схема №1.PNG'])('%s survives in markup', (name) => {
  const attachments = files(name);
  const body = insertBlocks('', 0, attachments);
  for (const text of [body, new BlockList(body, attachments).resized(0, -1).body]) {
    expect(new BlockList(text, attachments).entries).toMatchObject([{ attachment: { name }, block: { from: 0 } }]);
    expect(withAttachments(text, attachments)).toBe(text);
  }
});

test('the attachments that the text does not show follow it, unless a code block would swallow them', () => {
  const list = '### Attachments\n[b.pdf](attachment:b.pdf) 1 B\n';
  expect(withAttachments(PICTURE, files('a.png', 'b.pdf'))).toBe(`${PICTURE}\n\n${list}`);
  expect(withAttachments('```\nopen', files('b.pdf'))).toBe(`${list}\n\`\`\`\nopen`);
});

test('dropped files are read as terminals write them', () => {
  const folder = folderWith({ "it's a b.png": '' });
  const path = join(folder, "it's a b.png");
  const spellings = [`${path}\n`, `"${path}"`, `'${folder}/it'\\''s a b.png' `, `${folder}/it\\'s\\ a\\ b.png`];
  for (const pasted of [...spellings, `file://localhost${encodeURI(path)}\r\n`]) {
    expect(droppedPaths(pasted)).toEqual([path]);
  }
  expect(droppedPaths(`'/a b' /c\nfile:///d%20e\n~/f`)).toEqual(['/a b', '/c', '/d e', join(homedir(), 'f')]);
  expect(['budget', '/a\nand words', ''].map(droppedPaths)).toEqual([[], [], []]);
});

test('a cache forgets what was used longest ago, but not what is spared', () => {
  const cache = new Recent(2);
  for (const key of 'ab') cache.set(key, key);
  cache.get('a');
  cache.set('c', 'c');
  cache.set('d', 'd', new Set('a'));
  expect([...'abcd'].map((key) => cache.get(key))).toEqual(['a', undefined, undefined, 'd']);
});
