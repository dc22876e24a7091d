import type { EditorKind } from '../../system/settings.js';
import type { Form } from '../form.js';
import { AttributesForm } from './attributes-form.js';
import { BlocksForm } from './blocks-form.js';
import type { Editor } from './editor.js';
import { TextForm } from './text-form.js';

// One import for all of the editor, which is loaded when it is first opened.
export { Editor } from './editor.js';

/** They share one note's unsaved changes, so going from one to the next saves nothing and loses nothing. */
export function formsOf(editor: Editor): Record<EditorKind, Form> {
  return { text: new TextForm(editor), attributes: new AttributesForm(editor), blocks: new BlocksForm(editor) };
}
