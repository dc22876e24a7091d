// A tiny program on the Terminal class, for terminal.test.ts to drive.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { requireTerminal, Terminal } from '../../src/terminal/terminal.js';

requireTerminal();
const seen = [];

const terminal = new Terminal(
  {
    input(event) {
      seen.push(event.chord ?? event.text ?? `${event.double ? 'double' : event.action}@${event.x},${event.y}`);
      if (event.chord === 'Q') terminal.close();
      if (event.chord === 'C') throw new Error('Deliberate crash');
      if (event.chord === 'Y') terminal.copy('привет');
      if (event.chord === 'E') {
        const editor = 'echo "editing $(stty -a | grep -o -- "-*icanon")"; read line';
        const { status, signal } = terminal.suspend(() => spawnSync('sh', ['-c', editor], { stdio: 'inherit' }));
        seen.push(`editor:${signal ?? status}`);
      }
      draw();
    },
    resize: draw,
    ending: () => writeFileSync('saved', 'saved'),
  },
  { mouse: true, modifyOtherKeys: 2 },
);

function draw() {
  terminal.draw((canvas) => {
    canvas.fill();
    canvas.text(0, 0, `ready ${terminal.width}x${terminal.height} extended:${terminal.extendedKeys}`);
    canvas.text(0, 1, 'rgb', { fg: '#ff8700', bg: 25, bold: true, italic: true, strike: true });
    canvas.text(0, 2, '╭─▸ ⏰ ☑…│ Жук 漢字😀|');
    canvas.text(0, 3, `seen ${seen.join(' ')}`);
    canvas.text(canvas.width - 3, canvas.height - 1, 'end');
    canvas.showCursor(2, 4);
  });
}

draw();
if (process.argv.includes('--quit')) terminal.close();
