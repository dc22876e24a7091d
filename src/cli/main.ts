import { recoverLeftovers } from '../api/startup/leftovers.js';
import { expandPath } from '../system/directories.js';
import { useLanguage } from '../system/language.js';
import { removeAbandonedPartials } from '../system/partial-files.js';
import { claimProcess } from '../system/process.js';
import { readSettings } from '../system/settings.js';
import { print, warn } from './output.js';
import { readInvocation } from './parsing/invocation.js';

/** Undefined until the command line has been read. */
let wantsJson: boolean | undefined;

// Each branch loads its own code, so that no start pays for another's.
async function main(words: readonly string[]): Promise<void> {
  removeAbandonedPartials();
  useLanguage(readSettings().settings.language);
  const invocation = await readInvocation(words);
  // Completion has nowhere to say what it did.
  const notices = invocation.kind === 'complete' ? [] : await recoverLeftovers();
  if (invocation.kind !== 'interface') for (const notice of notices) warn(notice);
  switch (invocation.kind) {
    case 'interface': {
      const named = invocation.path && expandPath(invocation.path);
      const path = named && /\.mnt$/i.test(named) ? await (await import('./convert.js')).offerConversion(named) : named;
      const { startInterface } = await import('../panes/start.js');
      const start = () => startInterface(path, invocation.isTemporary, notices);
      return start().catch(async (error: unknown) => (await import('./repair.js')).offerRepair(error).then(start));
    }
    case 'command': {
      wantsJson = invocation.values.json === true;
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

claimProcess();
const words = process.argv.slice(2);
main(words).catch(async (error: unknown) => {
  const { reportFailure } = await import('./failure.js');
  reportFailure(error, wantsJson ?? words.includes('--json'));
});
