import { writeHtml, writeLatex, type Sink } from '../../api/transfer/rendering.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { launch, mailAddress, openOutside, requireOpener, requireProgram } from '../../system/opener.js';
import { print } from '../../system/printer.js';
import { writeTemporaryFile } from '../../system/temporary.js';
import { sanitize } from '../../terminal/sanitize.js';
import { labelled } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { Selector } from '../../widgets/selector.js';
import type { Host, ListRow, Slot } from '../form.js';
import { ensureUnlocked, mayLeavePlain } from '../secrets/late.js';
import { formatBytes } from '../wording.js';
import { readOutgoing, type Outgoing } from './outgoing.js';
import { plainText } from './plain-text.js';

type Way = (host: Host, outgoing: Outgoing) => Promise<void>;
type Writer = typeof writeHtml;

const MOST_COPIED = 32_000_000;
/** Linux allows one argument 128 KiB. */
const LONGEST_ADDRESS = 100_000;
/** What fits on A4 and Letter paper at ten characters an inch. */
const COLUMNS = { portrait: 72, landscape: 100 };

function render(host: Host, { note, sources }: Outgoing, write: Writer, sink: Sink): Promise<void> {
  return host.withProgress(t('Preparing the note'), (progress) =>
    write(note, sources, (piece) => {
      sink(piece);
      return progress.advance(0);
    }),
  );
}

async function forClipboard(host: Host, outgoing: Outgoing, write: Writer): Promise<string> {
  let text = '';
  await render(host, outgoing, write, (piece) => {
    if (text.length + piece.length > MOST_COPIED) {
      throw new NotexError(
        'too-large',
        'This is more than {limit}, too much to copy. Open it in the browser instead.',
        {
          limit: formatBytes(MOST_COPIED),
        },
      );
    }
    text += piece;
  });
  return text;
}

function asPage(host: Host, outgoing: Outgoing): Promise<string> {
  return writeTemporaryFile(`${outgoing.note.title}.html`, (sink) => render(host, outgoing, writeHtml, sink));
}

const WAYS = {
  async html(host, outgoing) {
    host.clipboard.write(await forClipboard(host, outgoing, writeHtml));
    host.say(t('Copied the note as HTML.'), 'good');
  },

  async formatted(host, outgoing) {
    host.clipboard.writeFormatted(await forClipboard(host, outgoing, writeHtml));
    host.say(t('Copied the note as formatted text.'), 'good');
  },

  async latex(host, outgoing) {
    host.clipboard.write(await forClipboard(host, outgoing, writeLatex));
    host.say(t('Copied the note as LaTeX.'), 'good');
  },

  async browser(host, outgoing) {
    requireOpener();
    await openOutside(await asPage(host, outgoing));
    host.say(t('Opened the note in the browser.'), 'good');
  },

  async office(host, outgoing) {
    const program = requireProgram('libreoffice', 'soffice');
    await launch(program, ['--writer', await asPage(host, outgoing)]);
    host.say(t('Opened a copy in LibreOffice. Use Save As there to keep it.'), 'good');
  },

  async mail(host, { note, sources }) {
    const program = requireOpener('xdg-email');
    const text = plainText(note, sources, Infinity);
    const subject = sanitize(note.title);
    const address = mailAddress(subject, text);
    const fits = address.length <= LONGEST_ADDRESS;
    await launch(program, [fits ? address : mailAddress(subject, '')]);
    if (fits) return host.say(t('Opened the note as a new e-mail.'), 'good');
    host.clipboard.write(text);
    host.say(t('The note is long, so it was copied. Paste it into the new e-mail.'), 'warning');
  },

  async paper(host, { note, sources }) {
    requireProgram('lp');
    const name = new Field(host.settings.printer);
    const turn = new Selector({ portrait: t('Portrait'), landscape: t('Landscape') }, host.settings.orientation);
    const controls = labelled([t('Printer'), name, t('the default printer')], [t('Orientation'), turn]);
    if (!(await confirm(host, t('Print'), controls, t('Print')))) return;
    const setup = { printer: name.text.trim(), orientation: turn.value };
    await print(plainText(note, sources, COLUMNS[setup.orientation]), sanitize(note.title), setup);
    host.say(t('Sent the note to the printer.'), 'good');
    const { printer, orientation } = host.settings;
    if (setup.printer !== printer || setup.orientation !== orientation) host.changeSettings(setup);
  },
} satisfies Record<string, Way>;

export type WayName = keyof typeof WAYS;

export async function send(slot: Slot, row: ListRow, way: WayName): Promise<void> {
  const permit = way === 'browser' || way === 'office' || way === 'paper' ? mayLeavePlain : ensureUnlocked;
  if (await permit(slot.host, row.document, row.note.id)) await WAYS[way](slot.host, readOutgoing(slot, row));
}
