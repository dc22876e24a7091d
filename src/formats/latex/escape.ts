const SPELLINGS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\textquotedbl{}',
  '`': '\\textasciigrave{}',
  // Bare, these could be read as the option of the command before them.
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '\u00a0': '~',
};

export function escapeLatex(text: string): string {
  return text
    .toWellFormed()
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[\\^~<>|"`[\]*\u00a0{}$&#%_]/g, (character) => SPELLINGS[character] ?? `\\${character}`)
    .replace(/([-,'])(?=\1)/g, '$1{}'); // Pairs of these would become other signs.
}

/** For `\href`, wherever it stands. What LaTeX has no spelling for there is percent-encoded. */
export function escapeAddress(address: string): string {
  const percent = (run: string) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&');
  return address.replace(/[^\w!#%&'()*+,./:;=?@[\]-]+/g, percent).replace(/[#%&_]/g, '\\$&');
}
