const WIDTHS = [58, 9, 9, 17, 14, 14, 6];
const ALIGNED_RIGHT = [1, 2, 4];

export function figure(value) {
  return value.toLocaleString('en-US', { maximumFractionDigits: value >= 100 ? 0 : value >= 1 ? 1 : 2 });
}

function printLine(cells, markdown) {
  const pad = (cell, index) => cell[ALIGNED_RIGHT.includes(index) ? 'padStart' : 'padEnd'](WIDTHS[index] ?? 0);
  console.log(markdown ? `| ${cells.join(' | ')} |` : cells.map(pad).join('  ').trimEnd());
}

export function printHeader(markdown) {
  const titles = ['What', 'Measured', 'Baseline', '', 'Ratio', 'Budget', 'Result', ''];
  printLine(titles, markdown);
  const rules = titles.map((_, index) => (ALIGNED_RIGHT.includes(index) ? '--:' : '---'));
  if (markdown) printLine(rules, markdown);
}

export function printGroup(name, markdown) {
  console.log(markdown ? `| **${name}** |` : `\n${name}`);
}

/**
 * `baseline` is `{ name, value }`, in the same unit. `budget` holds any of `most` (in that unit), `times` (at most so
 * many times the baseline) and `faster` (at least so many times faster). A row without a budget only informs;
 * with `faster: null`, its ratio still says how many times faster it is.
 */
export function printRow({ name, value, unit, baseline, budget = {}, remark = '' }, markdown) {
  const { most, times, faster } = budget;
  const ratio = faster === undefined ? value / baseline.value : baseline.value / value;
  const limits = [
    most !== undefined && { text: `≤ ${figure(most)} ${unit}`, met: value <= most },
    times !== undefined && { text: `≤ ${times} ×`, met: ratio <= times },
    faster && { text: `≥ ${faster} × faster`, met: ratio >= faster },
  ].filter(Boolean);
  const result = limits.every(({ met }) => met) ? 'met' : 'MISSED';
  const cells = [
    markdown ? name : `  ${name}`,
    `${figure(value)} ${unit}`,
    `${figure(baseline.value)} ${unit}`,
    baseline.name,
    Number.isFinite(ratio)
      ? `${ratio < 10 ? ratio.toFixed(2) : figure(ratio)} ×${faster === undefined ? '' : ' faster'}`
      : '',
    limits.map(({ text }) => text).join(', '),
    limits.length > 0 ? result : '',
    remark,
  ];
  printLine(cells, markdown);
}
