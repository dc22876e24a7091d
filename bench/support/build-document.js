import { Document, importNotes, Progress, ROOT } from '../dist/product.cjs';
import { importStream } from './shapes.js';

const [path, shape] = process.argv.slice(2);
const document = await Document.create(path);
const { warnings } = await importNotes(document, importStream(JSON.parse(shape)), ROOT, new Progress());
document.close();
if (warnings.length > 0) throw new Error(warnings[0]);
