import type { Command } from 'commander';
import type { Calibration } from '#lib/calibration';
import { formatQuantity, InputError } from '#lib/core';
import { EXIT_STATUS } from '../exit-status.js';
import { printResult, warn } from '../terminal.js';
import { checkOutput, type OutputFlags } from '../output-file.js';

const EXAMPLE = `
Example:
  modalbench cal solve recipe.yaml --out bench.json

A recipe (docs/calibration.md has every method):
  method: sol
  standards:
    - { port: 1, raw: short.s1p, definition: short }
    - { port: 1, raw: open.s1p, definition: open }
    - { port: 1, raw: load.s1p, definition: load_data.s1p }`;

export function registerCalSolve(cal: Command): void {
  cal
    .command('solve')
    .description('solve the error terms from raw measurements of standards')
    .argument('<recipe>', 'a YAML file with the method (sol, solt, one-path, unknown-thru or trl) and the standards')
    .requiredOption('--out <file>', 'the calibration to write, as JSON')
    .option('--force', 'replace the output file if it exists')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLE)
    .action(solve);
}

async function solve(recipe: string, flags: OutputFlags): Promise<void> {
  const { solveRecipe, writeCalibration } = await import('#lib/calibration');
  const { hasTouchstoneExtension } = await import('#lib/network');
  const { out } = flags;
  if (hasTouchstoneExtension(out)) throw new InputError(`A calibration is JSON. Name it like bench.json, not ${out}.`);
  checkOutput(flags, [recipe]);
  const calibration = await solveRecipe(recipe, warn);
  await writeCalibration(out, calibration);

  const { terms, ...fields } = calibration;
  const text = await describeCalibration(out, calibration);
  printResult(flags.json, { file: out, ...fields, points: terms.frequencies.length }, () => text);
  if (calibration.verification?.some(({ passed }) => !passed)) process.exitCode = EXIT_STATUS.limitFailed;
}

export async function describeCalibration(out: string, calibration: Calibration): Promise<string> {
  const { describeGrid, describePorts } = await import('#lib/calibration');
  const { terms, method, ports, reference, emulated, notes, verification = [] } = calibration;
  return [
    `Wrote ${out}: ${emulated ? 'EMULATED ' : ''}${method} on ${describePorts(ports)}, ` +
      `${describeGrid(terms.frequencies)}, against ${formatQuantity(reference, 'Ω')}.`,
    ...notes,
    ...verification.map(
      ({ name, passed, largestError, frequency, tolerance, points }) =>
        `${passed ? 'PASS' : 'FAIL'} ${name}: off by ${largestError.toPrecision(2)} at ` +
        `${formatQuantity(frequency, 'Hz')}, the worst of ${points} points; ${tolerance} is allowed.`,
    ),
  ].join('\n');
}
