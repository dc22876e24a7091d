import { formatSyncState } from '../forms/sync/state.js';
import { t } from '../i18n/translate.js';
import type { Canvas } from '../terminal/canvas.js';
import { drawCentred } from '../widgets/paragraph.js';
import { theme } from '../widgets/theme.js';
import type { App } from './app.js';
import type { Bars, Message } from './bars.js';

const SMALLEST = { width: 40, height: 10 };

export function isTooSmall({ width, height }: { readonly width: number; readonly height: number }): boolean {
  return width < SMALLEST.width || height < SMALLEST.height;
}

/** False, with a message in its place, if the window cannot hold the interface. */
export function checkSize(canvas: Canvas): boolean {
  if (!isTooSmall(canvas)) return true;
  drawCentred(canvas, t('The window is too small. notex needs {width}x{height}.', SMALLEST));
  return false;
}

/** Draws the panels and the bars around them. */
export function paintApp(canvas: Canvas, app: App, bars: Bars, message: Message | null): void {
  const { panels } = app;
  const { width, height } = canvas;
  const { form, navigator } = panels.active;
  bars.hide();
  if (panels.showsTextOnly) {
    panels.draw(canvas);
    if (message) bars.drawStatus(canvas.row(height - 1).fill(theme.base), message, true);
    return;
  }
  panels.draw(canvas.sub(0, 1, width, height - 3));
  bars.drawMenuBar(
    canvas.row(0),
    navigator.document.isReadOnly && !navigator.document.isLocked ? t('read-only') : '',
    app.reminders.clock,
  );
  bars.drawStatus(
    canvas.row(height - 2),
    message ?? { text: form.status, tone: 'plain', aside: formatSyncState(navigator.document) },
    message !== null,
  );
  bars.drawKeyBar(canvas.row(height - 1), app.commands());
}
