import { noteAt } from '../support/documents.js';
import { eventually, seeOutline, seePanels, seeWindow, startOn } from '../support/interface.js';
import { makeHome, notex } from '../support/program.js';

const env = { LANG: 'ru_RU.UTF-8' };

test('under a Russian locale, notes are deleted and brought back in Russian', async () => {
  const { program, document } = await startOn('План(Раз, Два), Итог', { env, bodies: { План: 'а'.repeat(21) } });
  await seePanels(program, { form: 'Дерево' }, { form: 'Текст' });
  await program.see('Файл  Правка  Заметка', /21 знак(?![ао])/, '1Помощь', '10Выход');

  program.press('F8');
  await seeWindow(program, 'Удалить', '«План» — удалить?', 'В корзину попадут 3 заметки.', 'Отмена');
  // Alt and the button's first letter, as a Russian layout sends them.
  program.write('\x1bу');
  await program.see('В корзину убраны 3 заметки.');
  await seeOutline(program, document, 'Итог');

  program.press('Alt-Z');
  await program.see('Отменено: удаление «План».');
  await seeOutline(program, document, 'План(Раз, Два), Итог');
});

test('colours are offered and typed in Russian', async () => {
  const { program, document } = await startOn('План', { env });
  program.press('Alt-9');
  await program.see('красный, оранжевый', 'белый');
  program.type('Чёрный\tжелтый\n');
  await eventually(program, () =>
    expect(noteAt(document, 'План')).toMatchObject({ color: '#000000', background: '#ffd700' }),
  );
});

test('the help and the errors of the command line are Russian too', () => {
  const home = makeHome();
  const { stdout } = notex(home, ['add', '--help'], { env });
  for (const part of ['Добавить заметку и вывести её id', 'Параметры:', '[строка]']) expect(stdout).toContain(part);
  expect(stdout).not.toContain('Show help');
  expect(notex(home, ['ls', '--doc', 'нет.notex'], { env }).stderr).toMatch(/Документа .*нет\.notex нет\./);
});
