import { t } from '../../i18n/translate.js';
import { GAP, labelled, message, type Control } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import type { Overlays } from '../../widgets/overlay.js';
import { theme } from '../../widgets/theme.js';

function secretField(): Field {
  const field = new Field();
  field.isSecret = true;
  return field;
}

export interface PasswordQuestion {
  readonly title: string;
  readonly text: string;
  readonly action: string;
  /** Controls to show below the password. */
  readonly more?: readonly Control[];
}

/** Asks until `attempt` returns true, or the user gives up. */
export async function askPassword(
  overlays: Overlays,
  { title, text, action, more = [] }: PasswordQuestion,
  attempt: (password: string) => boolean | Promise<boolean>,
): Promise<boolean> {
  for (let complaint: Control[] = []; ; complaint = [message(t('Wrong password. Nothing was changed.'), theme.error)]) {
    const password = secretField();
    const controls = [message(text), GAP, ...labelled([t('Password'), password]), ...more, ...complaint];
    if (!(await confirm(overlays, title, controls, action))) return false;
    if (await attempt(password.text)) return true;
  }
}

/** Has it typed twice, since a forgotten password cannot be recovered. Null if the user gives up. */
export async function askNewPassword(
  overlays: Overlays,
  { title, text, action }: PasswordQuestion,
): Promise<string | null> {
  const warning = message(t('A forgotten password cannot be recovered.'), theme.warning);
  for (let complaint: Control[] = []; ;) {
    const [first, second] = [secretField(), secretField()];
    const [typing, again] = labelled([t('New password'), first], [t('Once more'), second]);
    const fields = typing && again ? [{ ...typing, passesEnter: true }, again] : [];
    if (!(await confirm(overlays, title, [message(text), warning, GAP, ...fields, ...complaint], action))) return null;
    if (first.text !== '' && first.text === second.text) return first.text;
    complaint = [message(first.text === '' ? t('Type a password.') : t('The two passwords differ.'), theme.error)];
  }
}
