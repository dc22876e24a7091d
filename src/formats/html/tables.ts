import { childElements, type XmlElement } from '../xml.js';

/** Spans are followed this far, so that a small table cannot become a huge one. */
const WIDEST_SPAN = 50;

function holds(element: XmlElement, names: RegExp): boolean {
  return childElements(element).some((child) => names.test(child.name) || holds(child, names));
}

function rowsOf(parent: XmlElement): XmlElement[] {
  return childElements(parent).flatMap((child) => (child.name === 'tr' ? [child] : rowsOf(child)));
}

function cellsOf(row: XmlElement): XmlElement[] {
  return childElements(row).filter(({ name }) => name === 'td' || name === 'th');
}

/** What stands in a table outside its cells, such as a caption. */
export function outsideCells(element: XmlElement): XmlElement {
  const children = element.children.flatMap((child): XmlElement['children'] => {
    if (typeof child === 'string') return [child];
    if (element.name === 'tr') return child.name === 'td' || child.name === 'th' ? [] : [child];
    return [outsideCells(child)];
  });
  return { ...element, name: element.name === 'table' ? 'div' : element.name, children };
}

/** False for a table that only lays out a page, or that holds what a cell in Markdown cannot. */
export function isGrid(table: XmlElement): boolean {
  return !holds(table, /^(?:table|pre)$/) && rowsOf(table).flatMap(cellsOf).length > 1;
}

/** The first row is the header. A merged cell keeps its first place, and leaves the others empty. */
export function writeTable(table: XmlElement, writeCell: (cell: XmlElement) => string): string {
  /** For each column, the first row that no cell from above covers. */
  const freeFrom: number[] = [];
  const rows = rowsOf(table).map((row, number) => {
    const cells: string[] = [];
    for (const cell of cellsOf(row)) {
      while (cells.length < WIDEST_SPAN && (freeFrom[cells.length] ?? 0) > number) cells.push('');
      const end = Math.min(cells.length + (Number(cell.attributes.colspan) || 1), WIDEST_SPAN);
      const text = writeCell(cell)
        .replace(/\\.|\|/g, (found) => (found === '|' ? '\\|' : found))
        .replace(/\n+/g, '<br>');
      const first = cells.push(text) - 1;
      while (cells.length < end) cells.push('');
      for (let at = first; at < end; at++) freeFrom[at] = number + (Number(cell.attributes.rowspan) || 1);
    }
    return cells;
  });
  const [header = [], ...body] = rows.filter((cells) => cells.length > 0);
  const columns = Array.from({ length: rows.reduce((most, cells) => Math.max(most, cells.length), 0) });
  return [columns.map((_, at) => header[at] ?? ''), columns.map(() => '---'), ...body]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
