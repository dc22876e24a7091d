/** In notes. */
export const LARGE_DOCUMENT = 100_000;
/** With its share of Cyrillic, this is 5 MB of UTF-8. */
export const LONG_NOTE_CHARACTERS = 4_200_000;
