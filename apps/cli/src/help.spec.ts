import { expect, it } from 'vitest';
import { allCommands } from '../../../test/support/commands.js';
import { expectTypable } from '../../../test/support/typed-commands.js';

it.each([...allCommands()])(
  'the help of %s has examples that any shell passes on, and that it accepts',
  (name, command) => {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const examples = help.match(new RegExp(`(?<=^  modalbench )${name}\\b.*`, 'gm')) ?? [];
    expect(examples).not.toEqual([]);
    examples.forEach(expectTypable);
  },
);
