import fc from 'fast-check';
import { readTasks } from '../../src/formats/mynotex/tasks.js';
import { readBody } from '../../src/formats/rich-text/body.js';
import { convertMarkup } from '../../src/markdown/mynotex/convert.js';
import { AddressBook } from '../../src/markdown/mynotex/links.js';
import { outlineTasks } from '../../src/model/tasks/tasks.js';

const font = (color = '000000', size = 11, face = 'Sans') => `<font color="#${color}" size="${size}" face="${face}">`;
const markup = (text) => `${font()}<p align=left>${text}</p></font>`;
const link = (text) => `</font>${font('0000FF')}<u>${text}</font>${font()}</u>`;

describe('markup', () => {
  test.each([
    ['overlapping styles', '<b>one <i>two</b> three</i>', '**one *two*** *three*'],
    ['a style over lines', 'a <strike>b\nc\n</strike>d', 'a ~~b~~\n~~c~~\nd'],
    ['no entities', '\x05b\x06 &amp; *', '\\<b> \\&amp; \\*'],
    ['a highlight', '<span style="background: #00FF00">a</span>', '<span style="background:#00ff00">a</span>'],
    ['lettered lists', '<blockquote>A.\tx\nB.\ty\na.\tz</blockquote>', 'A. x\nB. y\n\na. z'],
    ['a styled marker', '<b>1.</b>\tx\n2.\t\ue531\ty', '1. x\n2. [x] y'],
    ['a box within a line', 'a \ue470 \ue531', 'a ☐ ☒'],
    ['an indent that closes on the next line', '<blockquote>a\nb\n</blockquote>c', '> a\n> b\n\nc'],
    ['alignment', 'a\n<p align=justify>b\n</p><p align=left>c', 'a\n\n<div align="justify">\n\nb\n\n</div>\n\nc'],
    [
      'a title in another default size',
      `${font('000000', 11)}<b><p align=center>T\n</b>${font('000000', 9)}<p align=left>x`,
      '# T\n\nx',
    ],
    ['italic verse', '<i>one\ntwo</i>', '*one*\n*two*'],
    ['a fixed-width default font', `${font('000000', 11, 'Ubuntu Mono')}all of it`, 'all of it'],
    ['an indented picture', '\t<IMG SRC="AB-img0001.jpeg">', `${'\u00a0'.repeat(4)}![](attachment:img0001.jpeg)`],
    ['links', `(${link('www.a.org')}), ${link('mailto:a@b.org')}.`, '(www.a.org), mailto:a@b.org.'],
    ['a file link', link('file:///my_plan.txt'), '[file\\:///my_plan.txt](file:///my%20plan.txt)'],
    ['an odd note link', `(${link('mnt://A/Plan_(old)')}).`, '(<mnt://A/Plan_(old)>).'],
    ['blue that is no link', link('sky'), '<span style="color:#0000ff"><u>sky</u></span>'],
    ['Windows line ends', 'a\r\nb', 'a\nb'],
  ])('%s', (_, text, markdown) => {
    expect(convertMarkup(markup(text)).markdown).toBe(markdown);
  });

  test('a text from Tomboy loses its entities once, and one from Writer has none', () => {
    expect(convertMarkup(`${font()}R&amp;D &lt; &amp;lt;`).markdown).toBe('R&D \\< \\&lt;');
    expect(convertMarkup(`${font()}R&amp;D</font>`).markdown).toBe('R\\&amp;D');
  });

  test('half a tag at the end is dropped', () => {
    expect(convertMarkup(`${font()}<p align=left>a ?? <font color="#00`).markdown).toBe('a ??');
  });

  test('random markup keeps its letters, and shows no markup', () => {
    const unit = fc.constantFrom(
      ...['<b>', '</b>', '<i>', '</i>', '<u>', '</u>', '<strike>', '</strike>', '<blockquote>', '</blockquote>'],
      ...['<p align=center>', '<p align=left>', '</p>', '</font>', '</span>', '<span style="background: #FFFF00">'],
      ...[
        font('0000FF', 13),
        font('FF0000', 11, 'Monospace'),
        '•\t',
        '7.\t',
        '\ue470\t',
        'mnt://',
        ...'жЯ \t\n\x05\x06*_`[]()#&!|-~',
      ],
    );
    const shown = (value) =>
      Array.isArray(value)
        ? value.map(shown).join('')
        : (value.text ?? shown(value.lines ?? value.items ?? value.blocks));
    const kept = (text) => text.replace(/[^жЯ*`|~\\]/g, '');
    const property = fc.property(fc.string({ unit, maxLength: 30, size: 'max' }), (text) => {
      const { blocks } = readBody(convertMarkup(markup(text)).markdown, { mention: () => undefined });
      expect(kept(shown(blocks))).toBe(kept(text));
      expect(shown(blocks)).not.toMatch(/span|div|<\/?[bisu]>/);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  test('broken markup converts to text of a like size', () => {
    const unit = fc.oneof(
      fc.constantFrom('<', '>', '<font ', '<IMG SRC="', '"', '<p ', '&#0;', '\ud800'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    const property = fc.property(fc.string({ unit, maxLength: 60, size: 'max' }), (text) => {
      expect(convertMarkup(text).markdown.length).toBeLessThanOrEqual(text.length * 12 + 40);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  test.each(['<font ', '<b>a</b>,', ' ', '\n', 'mnt://a)', 'www.', '`', '<i>a<b>b</i>c</b> '])(
    '%j many times over',
    (text) => {
      expect(convertMarkup(markup(`${text.repeat(3000)} end`)).markdown).toMatch(/end$/);
    },
  );
});

test('links ignore case, and take the first hit', () => {
  const book = new AddressBook();
  for (const names of [['A b', 'x_y'], ['a B', 'X Y'], ['In/Out', 'Why?'], ['A b']]) book.add(names, names.join());
  const found = ['a_b/X_y', 'in/out/Why', 'A_b/', 'A_b/z'].map((path) => book.find(`mnt://${path}`));
  expect(found).toEqual(['A b,x_y', 'In/Out,Why?', 'A b', undefined]);
});

describe('tasks', () => {
  const row = ({ code = '*1', state = '', name = 'a', start = '', completion = '', cost = '', notes = '' }) =>
    `${[code, '', state, name, start, '', '', '', '', completion, cost, notes].join('\t')}\t\n`;

  test('a parent is the nearest row of smaller depth, past blank rows', () => {
    const rows = [
      row({ code: '+1' }),
      row({ code: '*3', notes: '\nx\n' }),
      row({ code: '', name: '' }),
      row({ code: '-2' }),
      row({}),
    ];
    const outline = outlineTasks(readTasks(rows.join(''), '').tasks);
    expect(outline.map(({ outline, task }) => outline + task.notes)).toEqual(['1', '1.1\nx\n', '1.2', '2']);
  });

  test.each([
    ['MDY', '03-04-2016'],
    ['', '03-04-2016'],
    ['DMY', '04-03-2016'],
    ['YMD', '2016-03-04'],
    ['DMY', '2016-03-04'],
  ])('dates in order %j: %s', (order, start) => {
    expect(readTasks(row({ start }), order).tasks[0].start).toBe('2016-03-04');
  });

  test.each([
    ['1,200.5', 1200.5],
    ['1,200', 1200],
    ['1\u00a0200,5', 1200.5],
    ['1.200,50', 1200.5],
    ['1,200,000', 1_200_000],
    ['-0.5', -0.5],
  ])('cost %s', (cost, value) => {
    expect(readTasks(row({ cost }), '').tasks[0].cost).toBe(value);
  });

  test('spaces after a row do not hide the next', () => {
    expect(readTasks((row({}) + row({ name: 'b' })).replaceAll('\n', ' \n'), '').tasks).toHaveLength(2);
  });

  test('state and completion stand in for each other', () => {
    const { tasks } = readTasks(row({}) + row({ completion: '40' }) + row({ state: 'Done' }), '');
    expect(tasks.map(({ state, completion }) => `${state} ${completion}`)).toEqual([
      'todo 0',
      'started 40',
      'done 100',
    ]);
  });

  test('a value that cannot be read is named', () => {
    const { tasks, warnings } = readTasks(row({ start: '02-30-2016' }), 'MDY');
    expect([tasks[0].start, warnings]).toEqual([null, ['The task "a" has a value that cannot be read: 02-30-2016']]);
  });

  test('random rows give sound tasks', () => {
    const unit = fc.constantFrom(
      '\t',
      '\t',
      '\t',
      '\t\n',
      '\n',
      '*1',
      '-2',
      '+99',
      'Done',
      '13-01-2016',
      '1e999',
      '-5',
      ',',
      '.',
      'я',
    );
    const property = fc.property(fc.string({ unit, maxLength: 120, size: 'max' }), (text) => {
      const { tasks } = readTasks(text, 'DMY');
      expect(outlineTasks(tasks).map(({ task }) => task)).toEqual(tasks);
      expect(JSON.stringify(tasks)).not.toMatch(/"(?:priority|completion)":(?:null|-)/);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });
});
