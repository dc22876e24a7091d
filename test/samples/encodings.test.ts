import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { documentWith, importPaths, noteAt } from '../support/documents.js';

const FOLDER = join(process.env.NOTEX_SAMPLES, 'public/encodings');

test.each(readdirSync(FOLDER))('%s reads as the others do', async (file) => {
  const document = await documentWith();
  const { warnings } = await importPaths(document, [join(FOLDER, file)]);
  expect([noteAt(document, file.replace('.txt', '')).body.trim(), warnings]).toEqual(['Привет', []]);
});
