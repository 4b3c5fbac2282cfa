import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../../test/support/command-line.js';
import { allCommands } from '../../../test/support/commands.js';

/** What sh, cmd.exe and PowerShell all pass on unchanged. PowerShell makes a list of words with commas, unless they are quoted. */
const PORTABLE_WORD = /^([\w./:=-][\w./:=@-]*|"[\w ./:=@,-]+")$/;

it.each([...allCommands()])(
  'the help of %s has examples that any shell passes on, and that it accepts',
  (name, command) => {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const examples = help.match(new RegExp(`(?<=^  modalbench )${name}\\b.*`, 'gm')) ?? [];
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      const words = example.match(/"[^"]*"|\S+/g)!;
      expect(words.filter((word) => !PORTABLE_WORD.test(word))).toEqual([]);
      expect(words.filter((word) => word.startsWith('examples/') && !existsSync(join(ROOT, word)))).toEqual([]);

      let actions = 0;
      const commands = allCommands();
      for (const each of commands.values()) if (each.commands.length === 0) each.action(() => void actions++);
      const typed = words.map((word) => word.replaceAll('"', ''));
      commands.get(words[0])!.parent!.parse(typed, { from: 'user' });
      expect(actions).toBe(1);
    }
  },
);
