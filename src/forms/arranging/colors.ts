import { colorNotes } from '../../api/tree.js';
import { t } from '../../i18n/translate.js';
import { readColor, type TitleColors } from '../../model/note/colors.js';
import { GAP, labelled, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { theme } from '../../widgets/theme.js';
import type { ListForm } from '../lists/list-form.js';
import { chosenOf, idsOf, nameOf, reportDone } from './chosen.js';

export async function colorChosen(form: ListForm, colors: TitleColors): Promise<void> {
  const { host } = form.context.slot;
  const chosen = chosenOf(form.chosen());
  await host.withProgress(t('Colouring'), (progress) => colorNotes(chosen.document, idsOf(chosen), colors, progress));
  form.selection.clear();
  reportDone(host, t('Changed the colours of {what}.', { what: nameOf(chosen) }));
}

export async function askColors(form: ListForm): Promise<void> {
  chosenOf(form.chosen()).document.requireWritable();
  const note = form.current?.note;
  const color = new Field(note?.color ?? '').selectAll();
  const background = new Field(note?.background ?? '').selectAll();
  const typed = () => ({ color: readColor(color.text), background: readColor(background.text) });
  const controls = [
    ...labelled([t('Text'), color, t('none')], [t('Background'), background, t('none')]),
    GAP,
    message(t('#rrggbb, or one of: red, orange, yellow, green, cyan, blue, purple, grey, black, white'), theme.muted),
  ];
  if (await confirm(form.context.slot.host, t('Title colours'), controls, t('Set'), typed))
    await colorChosen(form, typed());
}
