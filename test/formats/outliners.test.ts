import AdmZip from 'adm-zip';
import { join } from 'node:path';
import {
  blobContent,
  documentWith,
  folderWith,
  followMention,
  importPaths,
  noteAt,
  outlineOf,
} from '../support/documents.js';
import { makeHome, notexJson } from '../support/program.js';

async function imported(files, path = '') {
  const [document, folder] = [await documentWith(), folderWith(files)];
  const again = () => importPaths(document, [join(folder, path)]);
  return { document, again, summary: await again() };
}

const tomboy = (title, content, more = '') =>
  `<?xml version="1.0"?><note><title>${title}</title><text><note-content>${title}\n\n${content}</note-content></text>${more}</note>`;

describe('Tomboy', () => {
  test('notes come with their notebooks, styles, lists and links; the rest of the folder is listed', async () => {
    const lists =
      '<list><list-item>one\n<list><list-item>inner\n</list-item></list></list-item><list-item>two</list-item></list>';
    const content = `<size:huge>Big</size:huge>\n<bold>Bold </bold>2*3, <link:internal>other</link:internal>\n${lists}`;
    const more =
      '<create-date>2011-05-06T12:00:00.1234567+02:00</create-date><tags><tag>system:notebook:Work</tag><tag>red</tag></tags>';
    const files = {
      'a.NOTE': tomboy('Plan', content, more),
      'b.note': tomboy('Other', 'No dates'),
      'c.note': '<note',
      'manifest.xml': '<manifest/>',
    };
    const { document, summary, again } = await imported(files);
    expect(outlineOf(document)).toBe('Work(Plan), Other');
    const body = '# Big\n\n**Bold** 2\\*3, [[other]]\n\n- one\n  - inner\n- two';
    expect(noteAt(document, 'Plan')).toMatchObject({ body, date: '2011-05-06', tags: ['red'] });
    expect(followMention(document, 'Plan', 'other')).toBe('Other');
    expect(summary).toMatchObject({
      imported: 2,
      skipped: 1,
      warnings: [expect.stringContaining('manifest.xml'), expect.stringContaining('c.note')],
    });
    expect(await again()).toMatchObject({ imported: 0, updated: 0, unchanged: 2 });
  });

  test('the usual folders are found when only the format is named', () => {
    const data = folderWith({ 'gnote/a.note': tomboy('From Gnote', 'x'), 'tomboy/b.note': tomboy('From Tomboy', 'y') });
    const summary = notexJson(makeHome(), ['import', '--format', 'tomboy'], {
      env: { XDG_DATA_HOME: data, HOME: data },
    });
    expect(summary.imported).toBe(2);
  });
});

describe('OPML', () => {
  const opml = (body) => `<?xml version="1.0"?><opml version="2.0"><body>${body}</body></opml>`;

  test('outlines nest, equal ones stay apart, and only real markup is taken for HTML', async () => {
    const inner =
      '<outline text="x"/><outline text="x"/><outline text="&lt;script>"/><outline text="&lt;b>Bold&lt;/b>"/>';
    const { document, again } = await imported(
      { 'a.OPML': opml(`<outline text="Top" _note="one&#10;two" category="/a,b">${inner}</outline>`) },
      'a.OPML',
    );
    expect(outlineOf(document)).toBe('Top(x, x, <script>, Bold)');
    expect(noteAt(document, 'Top')).toMatchObject({ body: 'one\ntwo', tags: ['a', 'b'] });
    expect(await again()).toMatchObject({ imported: 0, unchanged: 5 });
  });

  test('a file nested past the limit is refused whole', async () => {
    const deep = opml('<outline text="x">'.repeat(1001) + '</outline>'.repeat(1001));
    const { document, summary } = await imported({ 'a.opml': deep }, 'a.opml');
    expect([outlineOf(document), summary.warnings]).toEqual(['', [expect.stringContaining('1,000 levels')]]);
  });
});

describe('OpenDocument', () => {
  function odt(text, others = {}) {
    const styles = `<style:style style:name="B"><style:text-properties fo:font-weight="bold"/></style:style>
      <style:style style:name="BI" style:parent-style-name="B"><style:text-properties fo:font-style="italic"/></style:style>
      <text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="1"/></text:list-style>`;
    const content = `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:text>${text}</office:text></office:body></office:document-content>`;
    const zip = new AdmZip();
    for (const [name, bytes] of Object.entries({ 'content.xml': content, ...others }))
      zip.addFile(name, Buffer.from(bytes));
    return { 'Report.odt': zip.toBuffer() };
  }
  const list = (more, item) =>
    `<text:list text:style-name="L" ${more}><text:list-item><text:p>${item}</text:p></text:list-item></text:list>`;

  test.each([
    ['<text:p><text:span text:style-name="B">bold </text:span>text</text:p>', '**bold** text'],
    ['<text:p text:style-name="BI">both</text:p>', '***both***'],
    [`${list('', 'a')}<text:p>break</text:p>${list('text:continue-numbering="true"', 'b')}`, '1. a\n\nbreak\n\n2. b'],
    [
      '<text:p>a<text:note><text:note-citation>7</text:note-citation><text:note-body><text:p>why</text:p></text:note-body></text:note></text:p>',
      'a[^1]\n\n[^1]: why',
    ],
    [
      '<text:p text:style-name="Preformatted_20_Text">if<text:s text:c="2"/>x</text:p><text:p text:style-name="Preformatted_20_Text">y</text:p>',
      '```\nif  x\ny\n```',
    ],
    [
      '<text:tracked-changes><text:p>deleted</text:p></text:tracked-changes><text:h text:outline-level="2">Head</text:h>',
      '## Head',
    ],
  ])('%s', async (text, body) => {
    const { document } = await imported(odt(text), 'Report.odt');
    expect(noteAt(document, 'Report').body).toBe(body);
  });

  test('a picture in the file is attached, and one outside it is only named', async () => {
    const frame = (address) => `<draw:frame><draw:image xlink:href="${address}"/></draw:frame>`;
    const files = {
      ...odt(`<text:p>${frame('Pictures/p.png')}${frame('../secret.png')}</text:p>`, { 'Pictures/p.png': 'dots' }),
      'secret.png': 'no',
    };
    const { document, summary } = await imported(files, 'Report.odt');
    const { body, attachments } = noteAt(document, 'Report');
    expect([body, attachments.map(({ blob }) => String(blobContent(document, blob)))]).toEqual([
      '![](attachment:p.png)',
      ['dots'],
    ]);
    expect(summary.warnings).toEqual([expect.stringContaining('../secret.png')]);
  });
});

test.each(['Cafe\u0301 noir', 'Café\u00a0noir'])('a Tomboy first line %j still repeats the title', async (line) => {
  const { document } = await imported({
    'a.note': tomboy('Café noir', 'Text').replace('content>Café noir', `content>${line}`),
  });
  expect(noteAt(document, 'Café noir').body).toBe('Text');
});

describe.each([
  ['a.note', (text) => tomboy('Title', text), (bytes) => bytes],
  ['a.opml', (text) => `<opml><body><outline text="Title" _note="${text}"/></body></opml>`, (bytes) => bytes],
  [
    'Title.odt',
    (text) => `<d><office:body><office:text><text:p>${text}</text:p></office:text></office:body></d>`,
    (bytes) => {
      const zip = new AdmZip();
      zip.addFile('content.xml', bytes);
      return zip.toBuffer();
    },
  ],
])('%s', (name, xmlOf, pack) => {
  const read = (bytes) => imported({ [name]: pack(bytes) }, name);

  test('a guessed encoding is reported', async () => {
    const { document, summary } = await read(Buffer.from(xmlOf('Un café à Genève'), 'latin1'));
    expect(noteAt(document, 'Title').body).toBe('Un café à Genève');
    expect(summary.warnings).toEqual([expect.stringContaining('guessed to be windows-1252')]);
  });

  test('a stray byte in UTF-8 is reported', async () => {
    const bytes = Buffer.from(xmlOf('Купить молоко и хлеб~'));
    bytes[bytes.indexOf('~')] = 0xeb;
    const { document, summary } = await read(bytes);
    expect(noteAt(document, 'Title').body).toBe('Купить молоко и хлеб\ufffd');
    expect(summary.warnings).toEqual([expect.stringContaining('not valid UTF-8')]);
  });
});
