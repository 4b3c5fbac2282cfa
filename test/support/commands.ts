import { Command } from 'commander';
import { COMMANDS } from '../../apps/cli/src/commands/index.js';

/** Every command and subcommand, by its words. */
export function allCommands() {
  const program = new Command('modalbench').exitOverride();
  for (const register of COMMANDS) register(program);
  const below = (parent: Command, words: string[]): [string, Command][] =>
    parent.commands.flatMap((command) => {
      const own = [...words, command.name()];
      return [[own.join(' '), command], ...below(command, own)];
    });
  return new Map(below(program, []));
}
