import { plural, t } from '../../i18n/translate.js';
import { groupDigits } from '../../model/errors.js';
import { today } from '../../model/tasks/days.js';
import { isOverdue, planTotals, type PlannedTask } from '../../model/tasks/tasks.js';

export function countTasks(count: number): string {
  return plural(count, '{count} task', '{count} tasks');
}

/** `4 tasks, 30% done, 1 overdue`. `inFull` adds the first and last dates, and the cost. */
export function summaryOf(plan: readonly PlannedTask[], inFull = false): string {
  const totals = planTotals(plan);
  if (!totals) return '';
  const { start, end, completion, cost } = totals;
  const day = today();
  const overdue = plan.filter(({ task, isParent }) => !isParent && isOverdue(task, day)).length;
  return [
    countTasks(plan.length),
    t('{completion}% done', { completion }),
    overdue > 0 && t('{overdue} overdue', { overdue }),
    inFull && start && end && `${start} – ${end}`,
    inFull && cost !== null && t('cost {cost}', { cost: groupDigits(cost) }),
  ]
    .filter(Boolean)
    .join(', ');
}
