const WIDTHS = [56, 9, 9, 17, 7, 14];
const ALIGNED_RIGHT = [1, 2, 4];

export function figure(value) {
  return value.toLocaleString('en-US', { maximumFractionDigits: value >= 100 ? 0 : value >= 1 ? 1 : 2 });
}

function printLine(cells) {
  const pad = (cell, index) => cell[ALIGNED_RIGHT.includes(index) ? 'padStart' : 'padEnd'](WIDTHS[index] ?? 0);
  console.log(cells.map(pad).join('  ').trimEnd());
}

export function printHeader() {
  printLine(['What', 'Measured', 'Baseline', '', 'Ratio', 'Budget', 'Result']);
}

/**
 * `baseline` is `{ name, value }`, in the same unit. `budget` holds any of `most` (in that unit), `times` (at most so
 * many times the baseline) and `faster` (at least so many times faster). A row without a budget only informs.
 */
export function printRow({ name, value, unit, baseline, budget = {} }) {
  const { most, times, faster } = budget;
  const ratio = faster === undefined ? value / baseline.value : baseline.value / value;
  const limits = [
    most !== undefined && { text: `≤ ${figure(most)} ${unit}`, met: value <= most },
    times !== undefined && { text: `≤ ${times} ×`, met: ratio <= times },
    faster !== undefined && { text: `≥ ${faster} × faster`, met: ratio >= faster },
  ].filter(Boolean);
  const result = limits.every(({ met }) => met) ? 'met' : 'MISSED';
  printLine([
    `  ${name}`,
    `${figure(value)} ${unit}`,
    `${figure(baseline.value)} ${unit}`,
    baseline.name,
    Number.isFinite(ratio) ? `${ratio < 100 ? ratio.toFixed(2) : figure(ratio)} ×` : '',
    limits.map(({ text }) => text).join(', '),
    limits.length > 0 ? result : '',
  ]);
}
