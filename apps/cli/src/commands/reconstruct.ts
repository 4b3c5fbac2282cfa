import type { Command } from 'commander';
import { formatQuantity } from '#lib/core';
import type { Reconstruction } from '#lib/design';
import type { Complex } from '#lib/numerics';
import { wholeNumber } from '../arguments.js';
import {
  conjugateOption,
  formatGrid,
  formatPosition,
  frequencyOption,
  parseFrequency,
  parsePosition,
  PATTERN_FORMATS,
  readPatterns,
  summariseGrid,
} from '../pattern-options.js';
import { withShippedExamples } from '../shipped-examples.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { formatTable, printResult, warn } from '../terminal.js';

interface Flags extends SolverFlags {
  readonly frequency?: string;
  readonly select?: string;
  readonly count?: number;
  readonly position?: string;
  readonly conjugate?: boolean;
  readonly json?: boolean;
}

/** A smaller weight prints as 0.000, and its phase is noise. */
const LEAST_SHOWN = 5e-4;

export function registerReconstruct(program: Command): void {
  const command = program
    .command('reconstruct')
    .description("the weights of a simplified design's modes in a far field from a simulator or a chamber")
    .argument('<design>', 'the design file of the simplified structure')
    .argument('<pattern>', PATTERN_FORMATS)
    .addOption(frequencyOption())
    .option('--select <name>', 'the port of a CSV file or the request of a Feko file, if there are several')
    .option('--count <number>', 'how many modes (default: 10, or all with |λ| < 100)', wholeNumber(1, 200))
    .option(
      '--position <x,y,z>',
      "where the pattern's origin lies in the design; bare numbers are in the design's units",
    )
    .addOption(conjugateOption())
    .option('--json', 'print the weights and the budget, as JSON');
  addSolverOptions(command)
    .addHelpText(
      'after',
      withShippedExamples(
        '\nExample:\n  modalbench reconstruct examples/reconstruction/plate.yaml examples/reconstruction/plate-scattered.csv --frequency 3.5GHz',
      ),
    )
    .action(reconstruct);
}

const pairOf = ({ re, im }: Complex): [number, number] => [re, im];

async function reconstruct(designFile: string, patternFile: string, flags: Flags): Promise<void> {
  const { loadDesign, reconstructSources } = await import('#lib/design');
  const { choosePattern } = await import('#lib/radiation');
  const design = await loadDesign(designFile, { warn });
  const position = flags.position === undefined ? undefined : parsePosition(flags.position, design.metresPerUnit);
  const frequency = parseFrequency(flags.frequency);
  const pattern = choosePattern(await readPatterns(patternFile), { frequency, name: flags.select });
  const { count, conjugate = false } = flags;
  const result = await reconstructSources(design, pattern, { ...solveOptionsFrom(flags), count, position, conjugate });

  const { scalar, matrix } = result;
  const document = {
    source: 'inferred',
    unknowns: result.unknowns,
    frequency: result.frequency,
    pattern: { file: patternFile, name: pattern.name ?? null, position: result.position, conjugate },
    grid: summariseGrid(result.grid),
    modes: result.eigenvalues.map((eigenvalue, mode) => ({
      eigenvalue,
      b: { scalar: pairOf(scalar.b[mode]), matrix: pairOf(matrix.b[mode]) },
    })),
    budget: { scalar: scalar.budget, matrix: matrix.budget, residual: result.residual, holds: result.budgetHolds },
    radiatedPower: pattern.inVolts ? result.power : null,
    warnings: result.warnings,
  };
  const name = pattern.name === undefined ? patternFile : `${patternFile} (${pattern.name})`;
  printResult(flags.json, document, () => formatReconstruction(design.name, name, result));
}

function formatReconstruction(design: string, pattern: string, result: Reconstruction): string {
  const { scalar, matrix, frequency, unknowns, grid, position } = result;
  const polar = ({ re, im }: Complex): string => {
    const size = Math.hypot(re, im);
    const degrees = Math.round((Math.atan2(im, re) * 180) / Math.PI);
    return size < LEAST_SHOWN ? size.toFixed(3) : `${size.toFixed(3)} ∠ ${degrees}°`;
  };
  const table = formatTable([
    ['By |λ|', 'λ', 'b, scalar', 'b, matrix', 'Power, matrix'],
    ...result.eigenvalues.map((eigenvalue, mode) => [
      String(mode + 1),
      eigenvalue.toPrecision(4),
      polar(scalar.b[mode]),
      polar(matrix.b[mode]),
      `${(100 * (matrix.b[mode].re ** 2 + matrix.b[mode].im ** 2)).toFixed(1)} %`,
    ]),
    ['Σ|b|²', '', scalar.budget.toFixed(4), matrix.budget.toFixed(4), ''],
  ]);
  return [
    `${design}: modal weights at ${formatQuantity(frequency, 'Hz')}, inferred from ${pattern}`,
    `Pattern: ${formatGrid(grid)}; its origin at ${formatPosition(position)}. Modes: simulated with ${unknowns} unknowns.`,
    '',
    table,
    '',
    result.budgetHolds
      ? `The power budget holds: the modes leave ${(100 * result.residual).toFixed(1)} % of the pattern unexplained.`
      : 'The power budget FAILS, so these weights do not describe the antenna. The warning gives the likely cause.',
  ].join('\n');
}
