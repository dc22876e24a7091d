/** How many characters must be added, dropped, replaced or swapped with a neighbour to turn one word into the other. */
function distance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number) => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= from.length; row++) {
    const costs = [row];
    rows.push(costs);
    for (let column = 1; column <= to.length; column++) {
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const replaced = at(row - 1, column - 1) + Number(from[row - 1] !== to[column - 1]);
      const swapped = isSwap ? at(row - 2, column - 2) + 1 : Infinity;
      costs.push(Math.min(at(row - 1, column) + 1, at(row, column - 1) + 1, replaced, swapped));
    }
  }
  return at(from.length, to.length);
}

const MOST_MISTAKES = 2;

/** The name that was probably meant. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const word = typed.toLowerCase();
  const close = names
    .map((name) => ({ name, cost: word.length > 2 && name.startsWith(word) ? 1 : distance(word, name) }))
    .filter(({ name, cost }) => cost <= MOST_MISTAKES && cost < Math.max(name.length, word.length));
  return close.sort((a, b) => a.cost - b.cost)[0]?.name;
}
