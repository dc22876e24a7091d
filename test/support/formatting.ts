import { MarkdownView } from '../../src/widgets/markdown/view.js';
import { undo } from '@codemirror/commands';
import { paper } from './paper.js';
import { editor } from './text-area.js';

/** The marked text after a command, which must be one undo step. `¦` stands for a `|` of the text. */
export function after(marked, command) {
  const edit = editor(marked);
  const { area } = edit;
  const { anchor, head } = area.state.selection.main;
  if (marked.includes('¦')) {
    area.replaceText(area.text.replaceAll('¦', '|'));
    area.run(({ state, dispatch }) => dispatch(state.update({ selection: { anchor, head } })));
  }
  const before = area.text;
  const isChanged = area.run(command);
  const { from, to, empty } = area.state.selection.main;
  const text = area.text.replaceAll('|', '¦');
  const ends = empty ? ['', '|'] : area.state.selection.main.head === to ? ['^', '|'] : ['|', '^'];
  if (isChanged) area.run(undo);
  expect(area.text).toBe(before);
  return text.slice(0, from) + ends[0] + text.slice(from, to) + ends[1] + text.slice(to);
}

/** The view of a text, or of a marked one. */
function viewOf(marked, width = 30) {
  const view = new MarkdownView(() => {});
  view.show({ header: [], body: marked.replace(/[|^]/g, ''), mentionTitle: (target) => target });
  const sheet = paper(width, 30);
  view.draw(sheet.canvas, true);
  return sheet;
}

export function rowsOf(marked, width) {
  return viewOf(marked, width).rows().join('\n').trimEnd().split('\n');
}
