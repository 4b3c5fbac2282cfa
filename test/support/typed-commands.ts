import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './command-line.js';
import { allCommands } from './commands.js';

/** What sh, cmd.exe and PowerShell all pass on unchanged. PowerShell makes a list of words with commas, unless they are quoted. */
const PORTABLE_WORD = /^([\w./:=-][\w./:=@-]*|"[\w ./:=@,+-]+")$/;

/** What follows "modalbench" in each command that a page shows. */
export function commandsOn(page: string): string[] {
  const blocks = page.match(/^```sh\n[^]*?^```|(^ {4}.*\n)+/gm) ?? [];
  return blocks.flatMap((block) => block.match(/(?<=^ *modalbench ).*?(?= *(#|$))/gm) ?? []);
}

const wordsOf = (command: string): string[] => command.match(/"[^"]*"|\S+/g) ?? [];

export function argumentsOf(command: string): string[] {
  return wordsOf(command).map((word) => word.replaceAll('"', ''));
}

/** Any shell passes it on as it is, its examples exist, and its options and their values are accepted. Nothing is run. */
export function expectTypable(command: string): void {
  const words = wordsOf(command);
  expect(
    words.filter((word) => !PORTABLE_WORD.test(word)),
    command,
  ).toEqual([]);
  expect(words.filter((word) => word.startsWith('examples/') && !existsSync(join(ROOT, word)))).toEqual([]);
  let actions = 0;
  const commands = allCommands();
  for (const each of commands.values()) if (each.commands.length === 0) each.action(() => void actions++);
  commands.get(words[0])?.parent?.parse(argumentsOf(command), { from: 'user' });
  expect(actions).toBe(1);
}
