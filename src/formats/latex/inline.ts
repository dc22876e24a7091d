import type { Line, Marks, Picture, Run } from '../rich-text/rich-text.js';
import { escapeAddress, escapeLatex } from './escape.js';

const FONTS = [
  ['code', 'texttt'],
  ['italic', 'textit'],
  ['bold', 'textbf'],
] as const;
const INCLUDABLE = /^[A-Za-z\d][\w -]*\.(?:png|jpe?g|pdf)$/i;
/** How many pixels count as the width of a line. */
const LINE_PIXELS = 600;

const hex = (color: string) => color.slice(1).toUpperCase();

function marked(text: string, marks: Marks): string {
  const background = marks.background ?? (marks.highlight ? '#fff176' : undefined);
  const ruled = (part: string) => {
    const underlined = marks.underline ? `\\uline{${part}}` : part;
    return marks.strike ? `\\sout{${underlined}}` : underlined;
  };
  // A box cannot be broken, so each word has its own.
  const boxed = (color: string) =>
    text
      .split(/(?<= )(?! )/)
      .map((word) => `\\colorbox[HTML]{${hex(color)}}{\\strut ${ruled(escapeLatex(word))}}`)
      .join('\\allowbreak');
  let latex = background ? boxed(background) : ruled(escapeLatex(text));
  for (const [mark, command] of FONTS) if (marks[mark]) latex = `\\${command}{${latex}}`;
  return marks.color ? `\\textcolor[HTML]{${hex(marks.color)}}{${latex}}` : latex;
}

/** Its name in a frame; or the picture itself, once a file of that name lies beside the LaTeX. */
function picture({ text, attachment, width, marks }: Picture): string {
  if (attachment === undefined) return marked(`[${text}]`, marks);
  const named = `\\fbox{${escapeLatex(text === attachment ? text : `${text} (${attachment})`)}}`;
  if (!INCLUDABLE.test(attachment)) return named;
  const share = width ? Math.min(1, width.amount / (width.unit === '%' ? 100 : LINE_PIXELS)) : 1;
  const included = `\\includegraphics[width=${share.toFixed(2)}\\linewidth]{${attachment}}`;
  return `\\IfFileExists{${attachment}}{${included}}{${named}}`;
}

function runOf(run: Run): string {
  if (run.kind === 'footnote') return `\\textsuperscript{${run.number}}`;
  const latex = run.kind === 'picture' ? picture(run) : marked(run.text, run.marks);
  return run.marks.address ? `\\href{${escapeAddress(run.marks.address)}}{${latex}}` : latex;
}

/** LaTeX refuses to end a line that has nothing in it. */
export function latexLine(runs: Line): string {
  const latex = runs.map(runOf).join('');
  return latex.trim() === '' ? '\\mbox{}' : latex;
}
