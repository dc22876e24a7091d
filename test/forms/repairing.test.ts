import { checkAndRepair } from '../../src/forms/documents/maintenance.js';
import { editNote } from '../../src/store/edits/notes.js';
import { cancelledWhen } from '../support/cancelling.js';
import { documentWith, idOf } from '../support/documents.js';
import { paper } from '../support/paper.js';

test('what a repair could not save is shown even if the check after it is cancelled', async () => {
  const document = await documentWith('Letter');
  editNote(document, idOf(document, 'Letter'), { body: 'Dear Anna' });
  document.sql.run("UPDATE body SET content = 'Dear Anne' WHERE content = 'Dear Anna'");
  let isRepaired = false;
  document.changes.listen(() => (isRepaired = true));
  const windows = [];
  const host = {
    say: () => undefined,
    withProgress: (_title, work) => work(cancelledWhen(() => isRepaired)),
    show: (make) =>
      new Promise((resolve) => {
        const [window, { canvas, rows }] = [make(resolve), paper(120, 24)];
        window.draw(canvas);
        windows.push(rows().join('\n'));
        window.input({ type: 'key', chord: windows.length === 1 ? 'Enter' : 'Esc' });
      }),
  };
  await checkAndRepair(host, document);
  expect(windows[1]).toContain('The check after the repair was cancelled.');
  expect(windows[1]).toContain('Damage has changed a part of "Letter"');
});
