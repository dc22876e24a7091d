import { bind, commandFor } from '../../src/keymap/command.js';
import { textCommands, textMotions } from '../../src/widgets/text-area/commands.js';
import { TextArea } from '../../src/widgets/text-area/text-area.js';
import { paper } from './paper.js';

/** An editor for `marked`, where `|` is the cursor and `^` the other end of the selection. */
export function editor(marked, width = 40, height = 10) {
  const area = new TextArea(marked.replace(/[|^]/g, ''), () => edit.changeCount++);
  const commands = [...bind(textMotions, area), ...bind(textCommands, area)];
  const edit = {
    area,
    changeCount: 0,
    press(...chords) {
      for (const chord of chords) commandFor(commands, chord).run();
      return edit;
    },
    /** Key by key, as a terminal without bracketed paste sends a paste. */
    type(text) {
      for (const character of text) {
        if (character === '\n') edit.press('Enter');
        else area.type(character);
      }
      return edit;
    },
    mouse(action, x, y, more = {}) {
      const plain = { button: 'left', ctrl: false, alt: false, shift: false, double: false };
      area.mouse({ type: 'mouse', action, x, y, ...plain, ...more });
      return edit;
    },
    draw(newWidth = width, newHeight = height) {
      [width, height] = [newWidth, newHeight];
      const sheet = paper(width, height);
      area.draw(sheet.canvas, true);
      return sheet;
    },
    marked() {
      const { from, to, head, empty } = area.state.selection.main;
      const inside = empty ? '|' : head === to ? `^${area.selectedText()}|` : `|${area.selectedText()}^`;
      return area.text.slice(0, from) + inside + area.text.slice(to);
    },
  };
  const head = Math.max(0, marked.replace('^', '').indexOf('|'));
  const anchor = marked.includes('^') ? marked.replace('|', '').indexOf('^') : head;
  area.run(({ state, dispatch }) => dispatch(state.update({ selection: { anchor, head } })));
  edit.draw();
  return edit;
}

export function numberedLines(count) {
  return Array.from({ length: count }, (_, index) => `line ${index + 1}`).join('\n');
}
