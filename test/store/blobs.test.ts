import { createHash } from 'node:crypto';
import { Progress } from '../../src/model/progress.js';
import { hasBlob, storeBlob } from '../../src/store/records/blobs.js';
import { blobContent, countRows, documentWith } from '../support/documents.js';

const CHUNK = 256 * 1024;
const noise = (size) => createHash('shake256', { outputLength: size }).update('seed').digest();
const store = (document, pieces) =>
  document.transactInSteps('change', new Progress(), ({ sql }) => storeBlob(sql, pieces, new Progress()));

test.each([0, 1, CHUNK, CHUNK + 1, 3 * CHUNK - 1])('%i bytes come back, named by their hash', async (size) => {
  const document = await documentWith();
  const content = noise(size);
  const stored = await store(document, [content.subarray(0, 1000), Buffer.alloc(0), content.subarray(1000)]);
  expect(stored).toEqual({ size, blob: createHash('sha256').update(content).digest('hex') });
  expect(blobContent(document, stored.blob).equals(content)).toBe(true);
});

test('equal content is kept once', async () => {
  const document = await documentWith();
  expect(await store(document, [noise(CHUNK + 1)])).toEqual(await store(document, [noise(CHUNK + 1)]));
  expect([countRows(document, 'blob'), countRows(document, 'blob_chunk')]).toEqual([1, 2]);
});

test('content that was erased comes back under another name', async () => {
  const document = await documentWith();
  const erased = createHash('sha256').update(noise(9)).digest('hex');
  document.sql.run("INSERT INTO erasure VALUES (?, 'blob')", erased);
  const { blob } = await store(document, [noise(9)]);
  expect([hasBlob(document.sql, erased), hasBlob(document.sql, blob)]).toEqual([false, true]);
});

test('a source that fails half way leaves nothing, though the transaction goes on', async () => {
  const document = await documentWith();
  function* failing() {
    yield noise(2 * CHUNK);
    throw new Error('Unplugged');
  }
  await document.transactInSteps('change', new Progress(), ({ sql }) =>
    expect(storeBlob(sql, failing(), new Progress())).rejects.toThrow('Unplugged'),
  );
  expect([countRows(document, 'blob'), countRows(document, 'blob_chunk')]).toEqual([0, 0]);
});

test('missing content is an error and never a short file', async () => {
  const document = await documentWith();
  const { blob } = await store(document, [noise(CHUNK + 1)]);
  document.sql.run('DELETE FROM blob_chunk WHERE number = 1');
  expect(() => blobContent(document, blob)).toThrow('is incomplete');
  expect(() => blobContent(document, 'unknown')).toThrow('is incomplete');
});
