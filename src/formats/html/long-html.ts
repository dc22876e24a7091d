import { NotexError } from '../../model/errors.js';
import { checkDepth, readHtml, TreeBuilder, type XmlElement, type XmlNode } from '../xml.js';
import { Converter, htmlElement, isUnseen, rewriteHtml, type Setting, TOP } from './to-markdown.js';

/** Elements that can be written without knowing what they hold. */
const WRAPPERS = /^(?:html|body|en-note|div|section|article|main|center|blockquote|p|[uo]l|li|span|font)$/;
const MAX_HELD_ELEMENTS = 250_000;

/**
 * The same as `htmlToMarkdown` after `rewriteHtml`, without a tree of the whole, which takes many times the room of
 * the text. A wrapper is given to `change` only if `isChanged`.
 */
export async function convertLongHtml(
  html: string,
  change: (element: XmlElement) => XmlNode,
  isChanged: (wrapper: XmlElement) => boolean,
): Promise<string> {
  const converter = new Converter(false);
  const wrappers: { element: XmlElement; setting: Setting }[] = [];
  const setting = () => wrappers.at(-1)?.setting ?? TOP;
  const tree = new TreeBuilder();
  let [depth, held] = [0, 0];
  const writeHeld = () => {
    for (const node of rewriteHtml(tree.top, change).children.splice(0)) converter.visit(node, setting());
    held = 0;
  };

  await readHtml(html, (event) => {
    if (event.kind === 'text') return tree.add(event);
    if (depth === 0) writeHeld();
    if (event.kind === 'close') {
      const wrapper = depth === 0 ? wrappers.pop() : undefined;
      if (wrapper) return converter.leave(wrapper.element);
      depth--;
      return tree.add(event);
    }
    checkDepth(wrappers.length + depth + 1);
    const element = htmlElement(event.name, event.attributes);
    if (depth === 0 && WRAPPERS.test(element.name) && !isUnseen(element) && !isChanged(element)) {
      wrappers.push({ element, setting: converter.enter(element, setting()) });
      return;
    }
    if (++held > MAX_HELD_ELEMENTS) {
      throw new NotexError(
        'too-large',
        'A table or another block in it has more than {limit} elements, the limit for one block.',
        {
          limit: MAX_HELD_ELEMENTS,
        },
      );
    }
    depth++;
    tree.add(event);
  });
  writeHeld();
  return converter.finish();
}
