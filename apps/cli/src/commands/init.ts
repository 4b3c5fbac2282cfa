import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, packagedFile, writeFileAtomically } from '#lib/core';
import type { FileKind } from '../editor-schemas.js';
import { formatTable, printResult } from '../terminal.js';

const SCHEMA_FOLDER = 'schemas';
const FILES: readonly { kind: FileKind; from: string; job: string }[] = [
  { kind: 'design', from: 'examples/workspace/design.yaml', job: 'the antenna and its circuit' },
  { kind: 'plan', from: 'examples/workspace/plan.yaml', job: 'the sweep, the bands and their limits' },
  { kind: 'bench', from: 'examples/workspace/bench.yaml', job: 'where the instruments are; virtual, until you say' },
  { kind: 'board', from: 'examples/workspace/board.yaml', job: 'how the switches are wired' },
  { kind: 'kit', from: 'calibration/kits/example.yaml', job: 'the form of a calibration kit, with made-up figures' },
];

export function registerInit(program: Command): void {
  program
    .command('init')
    .description('write a commented workspace to start from: a design, a plan, a bench, a board and a kit')
    .argument('[folder]', 'made if need be; no file in it is replaced', '.')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench init my-antenna')
    .action(init);
}

async function init(folder: string, { json }: { json?: boolean }): Promise<void> {
  const { schemaFileOf, writeSchemas } = await import('../editor-schemas.js');
  const files = FILES.map(({ kind }) => join(folder, `${kind}.yaml`));
  const taken = files.filter(existsSync);
  if (taken.length > 0)
    throw new InputError(`Nothing was written, since it would replace ${taken.join(', ')}. Name another folder.`);
  for (const [index, { kind, from }] of FILES.entries()) {
    const schemaLine = `# yaml-language-server: $schema=${SCHEMA_FOLDER}/${schemaFileOf(kind)}\n`;
    await writeFileAtomically(files[index], schemaLine + (await readFile(packagedFile(from), 'utf8')));
  }
  const schemas = await writeSchemas(resolve(folder, SCHEMA_FOLDER));
  const table = formatTable(FILES.map(({ job }, index) => [files[index], job]));
  const where = resolve(folder) === resolve() ? '' : ` in ${folder}`;
  printResult(
    json,
    { folder: resolve(folder), files: files.map((file) => resolve(file)), schemas },
    () => `${table}\n\nTry it${where}:\n  modalbench run plan.yaml --bench bench.yaml`,
  );
}
