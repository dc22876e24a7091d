import { futimesSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { treeExporter } from './job.js';
import { markdownFiles, WHOLE } from './markdown-files.js';
import { withOpenFile, writeFolderInSteps } from './output.js';

export const exportFolder = treeExporter(
  (job, path) =>
    writeFolderInSteps(path, job, async (folder) => {
      let lastFolder = folder;
      for await (const { path: relative, modified, content } of markdownFiles(job)) {
        const file = join(folder, relative);
        if (dirname(file) !== lastFolder) mkdirSync((lastFolder = dirname(file)), { recursive: true });
        await withOpenFile(file, 'wx', async (descriptor) => {
          for (const piece of Buffer.isBuffer(content) ? [content] : content) {
            writeFileSync(descriptor, piece);
            await job.progress.advance(0);
          }
          futimesSync(descriptor, new Date(modified), new Date(modified));
        });
      }
    }),
  WHOLE,
);
