import { UsageError, type AnyValues, type Command } from './command.js';
import { namedDocument } from './common-options.js';
import { Context } from './context.js';
import { print } from './output.js';

async function outputOf(command: Command, values: AnyValues): Promise<string> {
  const context = new Context(namedDocument(values));
  try {
    const result = await command.run(values, context);
    if (result.failed) process.exitCode = 1;
    return await context.reading(() => (values.json ? `${JSON.stringify(result.json(), null, 2)}\n` : result.text()));
  } catch (error) {
    throw UsageError.about(command.name, error);
  } finally {
    context.close();
  }
}

/** The document is closed before anything is printed, so a pager that waits does not hold it. */
export async function runCommand(command: Command, values: AnyValues): Promise<void> {
  await print(await outputOf(command, values));
}
