/** Blank rows in a note's view: after each row of text, and between paragraphs. Read when a note is laid out. */
export const spacing = { line: 0, paragraph: 1 };
