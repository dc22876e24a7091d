import { t } from '../../i18n/translate.js';
import type { Argument } from '../command.js';

export const REF = {
  help: t('A note: its id or the start of it, a path such as /Inbox/Idea, or a title'),
} satisfies Argument;
