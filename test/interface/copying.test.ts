import { followMention, idOf, noteAt, outlineOf, recordsOf } from '../support/documents.js';
import {
  documentIn,
  goTo,
  holding,
  openFile,
  seeActive,
  seeOutline,
  seePanels,
  seeWindow,
  startOn,
  windowOf,
} from '../support/interface.js';

const SOURCE = 'Trip(Route(Map, Fuel), Bags(Map))';

test('F5 to the other panel makes whole trees by default, or a link, the notes alone, or the selected branches', async () => {
  const { program, document } = await startOn(`${SOURCE}, Plans`, { bodies: { Route: 'See [[Map]].' } });
  program.press('Ctrl-Q', 'Tab', 'F3', 'End', 'Right', 'Tab', 'F5');
  await seeWindow(program, 'Copy', 'Copy "Trip" to', 'test ▸ Plans', '(•) Whole trees');
  program.press('Enter');
  await program.see('Copied 5 notes. Alt-Z undoes it.');
  expect(outlineOf(document)).toBe(`${SOURCE}, Plans(${SOURCE})`);
  await seePanels(program, { cursor: 'Trip', isActive: true }, { cursor: 'Trip' });
  const map = idOf(document, '/Plans/Trip/Route/Map');
  expect(idOf(document, '/Plans/Trip/Bags/Map')).toBe(map);
  expect(map).not.toBe(idOf(document, '/Trip/Route/Map'));
  expect(noteAt(document, '/Plans/Trip/Route').mentions).toEqual([[expect.any(String), map]]);

  program.press('Alt-Z', 'F5', 'Up', 'Enter');
  await seeOutline(program, document, `${SOURCE}, Plans(Trip)`);
  expect(idOf(document, '/Plans/Trip')).not.toBe(idOf(document, '/Trip'));

  program.press('Alt-Z', 'F5', 'Up', 'Up', 'Enter');
  await program.see('Linked 1 note.');
  expect(idOf(document, '/Plans/Trip')).toBe(idOf(document, '/Trip'));
  await seePanels(program, { cursorRow: holding('Trip', '◆2') });

  program.press('Alt-Z', 'Right', 'Insert', 'Right', 'Down', 'Down', 'Insert');
  await seeActive(program, { selected: ['Trip', 'Fuel'] });
  program.press('F5', 'Down', 'Enter');
  await seeOutline(program, document, `${SOURCE}, Plans(Trip(Route(Fuel)))`);
  await seeActive(program, { selected: [] });
});

test('with dependent panels a picker asks for the target, by walking or by typing', async () => {
  const { program, document } = await startOn('Soup, Menu(Monday), Shop');
  program.press('F5');
  await seeWindow(program, 'Copy "Soup" to', 'test (top list)', 'Menu');
  program.press('Down', 'Down', 'Right', 'Down', 'Enter');
  await seeWindow(program, 'Copy', 'test ▸ Menu ▸ Monday');
  program.press('Up', 'Up', 'Alt-E');
  program.type('sho\n');
  await seeWindow(program, 'Copy', 'test ▸ Shop', '(•) A link');
  program.press('Enter');
  await seeOutline(program, document, 'Soup, Menu(Monday), Shop(Soup)');

  goTo(program, 'Monday');
  program.press('F5', 'Left', 'Enter', 'Enter');
  await seeOutline(program, document, 'Soup, Menu(Monday), Shop(Soup), Monday');

  const before = recordsOf(document);
  program.press('F5', 'Esc', 'F5', 'Enter', 'F10', 'Home');
  await seeActive(program, { cursor: 'Soup' });
  expect(recordsOf(document)).toEqual(before);
});

test('links that are there already are skipped and counted, and if all are, nothing changes', async () => {
  const { program, document } = await startOn('A, B, Box(A)');
  const link = () => {
    program.press('F5');
    program.type('box\n');
    program.press('Up', 'Up', 'Enter');
  };
  program.press('Shift-Down');
  link();
  await program.see('Linked 1 note. 1 skipped: "A" is in that list already.');
  expect(outlineOf(document)).toBe('A, B, Box(A, B)');

  const before = recordsOf(document);
  link();
  await seeWindow(program, 'That did not work', '"B" is in that list already.');
  expect(recordsOf(document)).toEqual(before);
});

test('F5 copies to another document in either panel mode, and offers no link there', async () => {
  const { program, document, home } = await startOn(SOURCE, { bodies: { Route: 'See [[Map]].' } });
  const other = await documentIn(home, 'other', 'Old');
  program.press('Ctrl-Q', 'Tab');
  openFile(program, 'other');
  program.press('Tab', 'F5');
  await seeWindow(program, 'Copy', 'other', '(•) Whole trees');
  expect(windowOf(program, 'Copy').text).not.toContain('link');
  program.press('Enter');
  await program.see('Copied 5 notes to other.');
  await seePanels(program, { title: 'test' }, { title: 'other', titles: ['Old', 'Trip'], cursor: 'Trip' });
  expect(followMention(other, 'Route', 'Map')).toBe('Map');

  program.press('Ctrl-Q', 'F5', 'Ctrl-O');
  program.type('other\n');
  program.press('Down', 'Enter', 'Up', 'Enter');
  await seeOutline(program, other, `Old(Trip), ${SOURCE}`);
  expect(outlineOf(document)).toBe(SOURCE);
});
