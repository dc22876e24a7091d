import { describeWriter } from '../i18n/describe-writer.js';
import { t } from '../i18n/translate.js';
import { groupDigits } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import type { Canvas } from '../terminal/canvas.js';
import { drawWindow } from './frame.js';
import { drawCentred } from './paragraph.js';
import { theme } from './theme.js';

export function drawProgress(screen: Canvas, title: string, { done, total, waitingFor }: Progress): void {
  const canvas = drawWindow(screen, 44, 4, { title, footer: t('Esc cancels') });
  const bar = canvas.row(1).fill(theme.muted, '░');
  if (total && !waitingFor) bar.sub(0, 0, Math.round((bar.width * done) / total), 1).fill(theme.accent, '█');
  else bar.sub(Math.floor(Date.now() / 60) % bar.width, 0, 4, 1).fill(theme.accent, '█');
  if (waitingFor) drawCentred(canvas.sub(0, 2, canvas.width, 2), describeWriter(waitingFor));
  else if (total) drawCentred(canvas.row(2), t('{done} of {total}', { done: Math.min(done, total), total }));
  else if (done > 0) drawCentred(canvas.row(2), groupDigits(done));
}
