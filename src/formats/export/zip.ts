import { Readable } from 'node:stream';
import ZipStream from 'zip-stream';
import { type Job, treeExporter } from './job.js';
import { markdownFiles, WHOLE, type OutputFile } from './markdown-files.js';
import { type Append, writeFileInSteps } from './output.js';

async function* inSteps(pieces: Iterable<Uint8Array>, { progress }: Job): AsyncGenerator<Uint8Array> {
  for (const piece of pieces) {
    yield piece;
    await progress.advance(0);
  }
}

function addFile(zip: ZipStream, { path, modified, content }: OutputFile, job: Job): Promise<void> {
  const source = Buffer.isBuffer(content) ? content : Readable.from(inSteps(content, job), { objectMode: false });
  return new Promise((resolve, reject) => {
    zip.entry(source, { name: path, date: new Date(modified) }, (error) => (error ? reject(error) : resolve()));
  });
}

async function writeZip(job: Job, append: Append): Promise<void> {
  const zip = new ZipStream({ level: 1, forceLocalTime: true });
  // A failed write is kept for the loop to throw, since nothing would catch it within the stream's event.
  let failure: { error: unknown } | undefined;
  zip.on('data', (piece: Buffer) => {
    try {
      if (!failure) append(piece);
    } catch (error) {
      failure = { error };
    }
  });
  for await (const file of markdownFiles(job)) {
    await addFile(zip, file, job);
    if (failure) throw failure.error;
  }
  await new Promise((resolve, reject) => zip.on('end', resolve).on('error', reject).finalize());
  if (failure) throw failure.error;
}

export const exportZip = treeExporter(
  (job, path) => writeFileInSteps(path, job.options, (append) => writeZip(job, append)),
  WHOLE,
);
