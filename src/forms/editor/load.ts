// One import for all of the editor, which is loaded when it is first opened.
export { Editor } from './editor.js';
export { TextForm } from './text-form.js';
