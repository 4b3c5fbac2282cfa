import { Command, CommanderError } from 'commander';
import { InputError, packageFacts, RunError } from '#lib/core';
import { COMMANDS } from './commands/index.js';
import { EXIT_STATUS } from './exit-status.js';
import { printError } from './terminal.js';

const { version, description } = packageFacts();

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_STATUS.done : EXIT_STATUS.badInput;
  if (error instanceof InputError || error instanceof RunError) {
    printError(error.message);
    return error instanceof InputError ? EXIT_STATUS.badInput : EXIT_STATUS.runFailed;
  }
  console.error('error: modalbench has a fault of its own. Please report it, with this trace:\n', error);
  return EXIT_STATUS.runFailed;
}

// A reader such as `head` may close the pipe before the result ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('modalbench').description(description).version(version).exitOverride();
program.addHelpText('after', '\nExamples:\n  modalbench demo\n  modalbench init my-antenna\n  modalbench run --help');
for (const register of COMMANDS) register(program);
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitStatusOf(error);
}
