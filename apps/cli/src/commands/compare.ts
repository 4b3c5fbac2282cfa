import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import type { Comparison } from '#lib/comparison';
import { InputError } from '#lib/core';
import type { Design } from '#lib/design';
import { wholeNumber } from '../arguments.js';
import { EXIT_STATUS } from '../exit-status.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { describeFindings, printResult, progress, warn } from '../terminal.js';

interface CompareFlags extends SolverFlags {
  readonly out: string;
  readonly fit?: boolean;
  readonly plan?: string;
  readonly ports?: readonly number[];
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  modalbench compare design.yaml low.s2p high.s2p --fit --out comparison
  modalbench compare from-hfss.s2p measured.s2p --out comparison
  modalbench compare measurements/GOLDEN measurements/RUN --out comparison`;

export function registerCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('compare measurements with the simulation of their design, or with a reference, and write a report')
    .argument('<design>', 'the design file; or a reference: a Touchstone file, a folder of them, or a golden run')
    .argument('<measured...>', 'a run folder, or Touchstone or CSV files named after their states, or a folder of them')
    .requiredOption('--out <folder>', 'where the report goes')
    .option('--fit', "fit the design's free parameters, look for faults, and tell the measurement in modes")
    .option('--plan <file>', 'judge by the bands and limits of this plan')
    .option('--ports <list>', "the reference's port for each measured one, such as 2,1", (typed) =>
      typed.split(',').map((port) => wholeNumber(1, 9999)(port.trim()) - 1),
    )
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES);
  addSolverOptions(command).action(compare);
}

async function compare(against: string, paths: string[], flags: CompareFlags): Promise<void> {
  const { hasNetworkExtension } = await import('#lib/network');
  const { FITTED_DESIGN_FILE, reportDocument, writeReport } = await import('#lib/report');
  const { summariseComparison } = await import('../comparison-text.js');
  const isReference = hasNetworkExtension(against) || (await stat(against).catch(() => undefined))?.isDirectory();
  const comparison = await (isReference ? withReference : withDesign)(against, paths, flags);
  const report = await writeReport(comparison, resolve(flags.out));
  const fittedDesign = comparison.fit ? join(resolve(flags.out), FITTED_DESIGN_FILE) : null;
  const grave = comparison.findings.filter(({ severity }) => severity !== 'note');
  if (flags.json && grave.length > 0) progress(describeFindings(grave));
  printResult(flags.json, flags.json ? { report, fittedDesign, ...reportDocument(comparison) } : {}, () =>
    summariseComparison(comparison, report),
  );
  if (comparison.verdict === 'fail') process.exitCode = EXIT_STATUS.limitFailed;
}

async function withDesign(designFile: string, paths: string[], flags: CompareFlags): Promise<Comparison> {
  if (flags.ports)
    throw new InputError('--ports chooses among the ports of a reference, and this is a design.', { file: designFile });
  const { loadDesign } = await import('#lib/design');
  const { loadPlan } = await import('#lib/bench');
  const { compareMeasurement, judgedBy, readMeasurement } = await import('#lib/comparison');
  const warnings: string[] = [];
  const note = (warning: string): unknown => warnings.push(warning);
  const design = await loadDesign(designFile, { warn: note });
  const plan = flags.plan === undefined ? undefined : await loadPlan(flags.plan, note);
  const portsOf = ({ ports }: Design): string => ports.map(({ name }) => name).join(', ');
  if (plan && portsOf(plan.design) !== portsOf(design))
    throw new InputError(
      `The plan is for the ports ${portsOf(plan.design)}, but ${designFile} has ${portsOf(design)}.`,
      { file: plan.file },
    );
  if (flags.fit && design.parameters.every(({ fit }) => fit === undefined))
    note('No parameter of the design has a fit range, so nothing is fitted. Faults are sought all the same.');

  const read = await readMeasurement(paths, design);
  const judged = plan ? judgedBy(read, plan) : read;
  const measurement = { ...judged, warnings: [...judged.warnings, ...warnings] };
  return compareMeasurement(measurement, design, { ...solveOptionsFrom(flags), fit: flags.fit, warn });
}

async function withReference(path: string, paths: string[], flags: CompareFlags): Promise<Comparison> {
  if (flags.fit || flags.plan !== undefined) {
    const remedy = 'A design can take its antenna from this file: see "antenna" in docs/design-file.md.';
    throw new InputError(`${flags.fit ? '--fit' : '--plan'} needs a design, and this is a reference. ${remedy}`, {
      file: path,
    });
  }
  const { compareWithReference, readSweeps } = await import('#lib/comparison');
  const reference = await readSweeps([path]);
  return compareWithReference(await readSweeps(paths), reference, path, { ports: flags.ports, warn });
}
