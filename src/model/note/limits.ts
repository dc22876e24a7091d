export const MAX_BODY_BYTES = 64 * 1024 * 1024;
export const MAX_TITLE_LENGTH = 1000;
export const MAX_IMPORT_DEPTH = 1000;
export const MAX_ARCHIVE_ENTRY_BYTES = 128 * 1024 * 1024;
