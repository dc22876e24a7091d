import { noteCommands } from './notes.js';
import { programCommands } from './program.js';
import { panelCommands } from './view.js';

/** The commands that belong to no form. */
export const DESK_GROUPS = [noteCommands, panelCommands, programCommands];
