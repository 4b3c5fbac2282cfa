import { resolve } from 'node:path';
import type { Command } from 'commander';
import { printResult } from '../terminal.js';

export function registerSchemas(program: Command): void {
  program
    .command('schemas')
    .description('write JSON Schemas, which give an editor completion and checks for the YAML files')
    .option('--out <folder>', 'where they go; earlier ones are replaced', 'schemas')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench schemas --out schemas')
    .action(async ({ out, json }: { out: string; json?: boolean }) => {
      const { writeSchemas } = await import('../editor-schemas.js');
      const files = await writeSchemas(resolve(out));
      printResult(json, { files }, () => files.join('\n'));
    });
}
