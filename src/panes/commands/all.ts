import { attachmentCommands } from './attachments.js';
import { categoryCommands } from './categories.js';
import { changeCommands } from './changes.js';
import { documentCommands } from './documents.js';
import { formCommands } from './forms.js';
import { jumpCommands } from './jumps.js';
import { noteCommands } from './notes.js';
import { programCommands } from './program.js';
import { scheduleCommands } from './schedule.js';
import { secretCommands } from './secrets.js';
import { sendingCommands } from './sending.js';
import { settingsCommands } from './settings.js';
import { syncCommands } from './sync.js';
import { taskCommands } from './tasks.js';
import { panelCommands } from './view.js';

/** The commands that belong to no form. */
export const APP_GROUPS = [
  noteCommands,
  sendingCommands,
  attachmentCommands,
  changeCommands,
  categoryCommands,
  scheduleCommands,
  taskCommands,
  jumpCommands,
  formCommands,
  panelCommands,
  documentCommands,
  secretCommands,
  syncCommands,
  settingsCommands,
  programCommands,
];
