import { createInterface } from 'node:readline';
import { t } from '../i18n/translate.js';
import { Cancelled } from '../model/progress.js';
import { sanitize } from '../terminal/sanitize.js';
import { terminalToAsk } from './output.js';

/** On a terminal, goes on only after a yes. Without one, nobody is there to ask. */
export async function confirm(question: string): Promise<void> {
  const output = terminalToAsk();
  if (!output) return;
  const lines = createInterface({ input: process.stdin, output });
  // Ctrl-C and Ctrl-D close it with no answer.
  const answer = await new Promise<string | null>((resolve) => {
    lines.once('close', () => resolve(null)).question(sanitize(t('{question} [y/N] ', { question })), resolve);
  });
  lines.close();
  if (answer === null) output.write('\n');
  const agreements = ['yes', t('yes')].flatMap((word) => [word, word.charAt(0)]);
  if (!agreements.includes(answer?.trim().toLowerCase() ?? '')) throw new Cancelled();
}

/** Waits for Enter. */
export async function pause(output: NodeJS.WriteStream, prompt: string): Promise<void> {
  const lines = createInterface({ input: process.stdin, output });
  await new Promise((resolve) => lines.once('close', () => resolve(null)).question(sanitize(prompt), resolve));
  lines.close();
}
