import { describeFailure } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { expandPath } from '../system/directories.js';
import { useLanguage } from '../system/language.js';
import { readSettings } from '../system/settings.js';
import { UsageError } from './command.js';
import { print, warn } from './output.js';
import { readInvocation } from './parsing/invocation.js';

// Each branch loads its own code, so that no start pays for another's.
async function main(words: readonly string[]): Promise<void> {
  useLanguage(readSettings().settings.language);
  const invocation = await readInvocation(words);
  switch (invocation.kind) {
    case 'interface': {
      const named = invocation.path && expandPath(invocation.path);
      const path = named && /\.mnt$/i.test(named) ? await (await import('./convert.js')).offerConversion(named) : named;
      const { startInterface } = await import('../panes/start.js');
      return startInterface(path, invocation.isTemporary);
    }
    case 'command': {
      const { runCommand } = await import('./run.js');
      return runCommand(invocation.command, invocation.values);
    }
    case 'help': {
      const { commandHelp, programHelp } = await import('./parsing/help.js');
      return print(await (invocation.command ? commandHelp(invocation.command) : programHelp()));
    }
    case 'family': {
      const { familyHelp } = await import('./parsing/help.js');
      return print(await familyHelp(invocation.family));
    }
    case 'complete': {
      const { completions } = await import('./parsing/complete.js');
      return print(await completions(invocation.words));
    }
    case 'version': {
      const { readVersion } = await import('./version.js');
      return print(`${invocation.json ? JSON.stringify(readVersion()) : readVersion()}\n`);
    }
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  warn(`notex: ${describeFailure(error)}`);
  if (error instanceof UsageError) warn(t('See "{help}".', { help: error.help }));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
