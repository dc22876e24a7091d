export { attachFiles, fileNameFor, saveAttachment } from '../../formats/attachment-files.js';
