import { diaryCommands } from '../forms/diary/commands.js';
import { attributesCommands } from '../forms/editor/attributes-form.js';
import { blocksCommands } from '../forms/editor/blocks-form.js';
import { editorCommands } from '../forms/editor/commands.js';
import { formattingCommands } from '../forms/editor/formatting-commands.js';
import { textFormCommands } from '../forms/editor/text-form.js';
import { LIST_GROUPS } from '../forms/lists/navigation.js';
import { readerCommands } from '../forms/note/reader.js';
import { eventsCommands } from '../forms/schedule/events-form.js';
import { searchCommands } from '../forms/search/commands.js';
import { cellCommands, gridCommands } from '../forms/tasks/commands.js';
import type { CommandGroup } from '../keymap/command.js';
import { fieldCommands } from '../widgets/field.js';
import { findCommands } from '../widgets/find-bar.js';
import { viewCommands } from '../widgets/markdown/commands.js';
import { suggestionCommands } from '../widgets/suggestions.js';
import { textCommands, textMotions } from '../widgets/text-area/commands.js';
import { APP_GROUPS } from './commands/all.js';

/** Every command of every form. A start must not import this, as it loads them all. */
export function allCommandGroups(): readonly CommandGroup<never>[] {
  return [
    ...APP_GROUPS,
    ...LIST_GROUPS,
    searchCommands,
    eventsCommands,
    readerCommands,
    viewCommands,
    editorCommands,
    textFormCommands,
    textCommands,
    formattingCommands,
    textMotions,
    attributesCommands,
    blocksCommands,
    gridCommands,
    cellCommands,
    diaryCommands,
    suggestionCommands,
    findCommands,
    fieldCommands,
  ];
}
