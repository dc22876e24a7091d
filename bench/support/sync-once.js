// Syncs a document, which is made if it is missing, and prints what that took.
import assert from 'node:assert';
import { existsSync } from 'node:fs';
import { Document, Progress, syncDocument } from '../dist/product.cjs';

const [path, folder] = process.argv.slice(2);
const document = existsSync(path) ? Document.open(path) : await Document.create(path);
const { sent, received, isIncomplete } = await syncDocument(document, { folder }, new Progress());
document.close();
assert(!isIncomplete, 'The sync was incomplete');
console.log(JSON.stringify({ notes: sent + received, peakMiB: process.resourceUsage().maxRSS / 1024 }));
