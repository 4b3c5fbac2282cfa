import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { formatQuantity, InputError, warnOnce, writeFileAtomically } from '#lib/core';
import type { Design, Variant } from '#lib/design';
import { repeated, wholeNumber } from '../arguments.js';
import { EXIT_STATUS } from '../exit-status.js';
import { BEST_MATCH_HEADINGS, bestMatchCells } from '../best-match-columns.js';
import { withShippedExamples } from '../shipped-examples.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { formatTable, printError, printResult, progress, warn } from '../terminal.js';

interface Flags extends SolverFlags {
  readonly vary: readonly string[];
  readonly samples?: number;
  readonly seed: number;
  readonly modes?: number;
  readonly out: string;
  readonly json?: boolean;
}

const FORMAT_VERSION = 1;
const MODES_WITHOUT_PORTS = 6;
/** Geometries at a time. Here the next is meshed while one is solved; a queue needs enough for all its workers. */
const AT_ONCE = { local: 2, queue: 64 };

export function registerStudy(program: Command): void {
  const command = program
    .command('study')
    .description("simulate a design while its parameters, the geometry's too, are swept or sampled")
    .argument('<design>', 'the design file')
    .requiredOption(
      '--vary <name=values>',
      'FROM:TO:COUNT or A,B,C to sweep, FROM:TO to sample; give it once for each parameter',
      repeated,
    )
    .option(
      '--samples <count>',
      'how many points to take from the ranges, as a Latin hypercube',
      wholeNumber(1, 10_000),
    )
    .option('--seed <number>', 'of the samples', wholeNumber(0, 2 ** 31), 1)
    .option(
      '--modes <count>',
      `also find this many modes (${MODES_WITHOUT_PORTS} for a design without ports)`,
      wholeNumber(1, 500),
    )
    .requiredOption('--out <folder>', 'a new or empty folder')
    .option('--json', 'print every result, as JSON');
  addSolverOptions(command)
    .addHelpText(
      'after',
      withShippedExamples('\nExample:\n  modalbench study examples/plate.yaml --vary length=110:130:5 --out lengths'),
    )
    .action(study);
}

async function study(file: string, flags: Flags): Promise<void> {
  const { formatStudyCsv, loadDesign, parseVariation, resonancesOf, runStudy, variantsOf } =
    await import('#lib/design');
  const design = await loadDesign(file, { warn });
  const changes = variantsOf(
    flags.vary.map((typed) => parseVariation(design, typed)),
    flags.samples,
    flags.seed,
  );
  const folder = resolve(flags.out);
  if ((await readdir(folder).catch(() => [])).length > 0)
    throw new InputError(`${folder} is not empty, and two studies must not mix. Name another folder.`);

  let finished = 0;
  const variants = await runStudy(design, changes, folder, {
    ...solveOptionsFrom(flags),
    modes: flags.modes ?? (design.ports.length === 0 ? MODES_WITHOUT_PORTS : undefined),
    atOnce: AT_ONCE[flags.queue === undefined ? 'local' : 'queue'],
    warn: warnOnce(warn),
    onProgress: undefined,
    onVariant: (variant) =>
      progress(
        `[${++finished}/${changes.length}] ${valuesOf(design, variant).join(', ')}${variant.error ? `: ${variant.error}` : ''}`,
      ),
  });

  const table = join(folder, 'study.csv');
  const ports = design.ports.map(({ name }) => name);
  const document = {
    formatVersion: FORMAT_VERSION,
    source: 'simulated',
    design: design.name,
    table,
    frequencies: design.frequencies,
    ports,
    variants,
  };
  await writeFileAtomically(table, formatStudyCsv(design, variants));
  await writeFileAtomically(join(folder, 'study.json'), JSON.stringify(document));
  printResult(
    flags.json,
    document,
    () => `${formatVariants(design, variants, resonancesOf)}\n\nSimulated. Table: ${table}`,
  );

  const failed = variants.filter(({ error }) => error !== undefined);
  if (failed.length === 0) return;
  printError(
    `${failed.length} of ${variants.length} variants make no valid design. The first is number ${failed[0].number}: ${failed[0].error}`,
  );
  process.exitCode = EXIT_STATUS.badInput;
}

function valuesOf({ parameters }: Design, variant: Variant): string[] {
  return parameters
    .filter(({ name }) => Object.hasOwn(variant.parameters, name))
    .map(({ name, unit }) => `${name} = ${formatQuantity(variant.parameters[name], unit)}`);
}

function formatVariants(
  design: Design,
  variants: readonly Variant[],
  resonancesOf: (variant: Variant) => number[],
): string {
  const label = (variant: Variant): string[] => [String(variant.number), valuesOf(design, variant).join(', ')];
  const matches = variants.flatMap((variant) =>
    Object.entries(variant.states ?? {}).flatMap(([state, { bestMatch }]) =>
      bestMatch.map((match, port) => [...label(variant), state, design.ports[port].name, ...bestMatchCells(match)]),
    ),
  );
  const resonances = variants
    .filter(({ modes }) => modes !== undefined)
    .map((variant) => [
      ...label(variant),
      resonancesOf(variant)
        .map((frequency) => formatQuantity(frequency, 'Hz'))
        .join(', ') || 'none',
    ]);
  const tables = [
    [['Variant', 'Values', 'State', 'Port', ...BEST_MATCH_HEADINGS], ...matches],
    [['Variant', 'Values', 'Modal resonances'], ...resonances],
  ];
  return tables
    .filter((rows) => rows.length > 1)
    .map(formatTable)
    .join('\n\n');
}
