import { join, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { formatCsv, formatQuantity, writeFileAtomically } from '#lib/core';
import type { PatternSample } from '#lib/design';
import { quantity } from '../arguments.js';
import { withShippedExamples } from '../shipped-examples.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { formatTable, printResult, warn } from '../terminal.js';

interface Flags extends SolverFlags {
  readonly frequency: number;
  readonly step: number;
  readonly out: string;
  readonly json?: boolean;
}

// prettier-ignore
const HEADING = [
  'port', 'frequency (Hz)', 'theta (deg)', 'phi (deg)', 're rEtheta (V)', 'im rEtheta (V)', 're rEphi (V)', 'im rEphi (V)',
  'simulated realised gain (dBi)',
];

function parseStep(typed: string): number {
  const step = Number(typed);
  if (!(step >= 1 && Number.isInteger(180 / step))) throw new InvalidArgumentError('Give a divisor of 180, from 1 up.');
  return step;
}

export function registerPattern(program: Command): void {
  const command = program
    .command('pattern')
    .description('the far field and realised gain of every state and port, at one frequency')
    .argument('<design>', 'the design file')
    .requiredOption('--frequency <frequency>', "inside the design's range", quantity('Hz', 'positive'))
    .option('--step <degrees>', 'between directions', parseStep, 5)
    .requiredOption('--out <folder>', 'where STATE.csv goes')
    .option('--json', 'print the files and peak gains, as JSON');
  addSolverOptions(command)
    .addHelpText(
      'after',
      withShippedExamples(
        '\nExample:\n  modalbench pattern examples/monopoles/design.yaml --frequency 1.8GHz --out patterns',
      ),
    )
    .action(writePatterns);
}

const decibels = (gain: number): number => 10 * Math.log10(gain);

function peakOf(samples: readonly PatternSample[]): Pick<PatternSample, 'direction' | 'realisedGain'> {
  const { direction, realisedGain } = samples.reduce((best, sample) =>
    sample.realisedGain > best.realisedGain ? sample : best,
  );
  return { direction, realisedGain };
}

async function writePatterns(file: string, flags: Flags): Promise<void> {
  const { loadDesign, solvePatterns } = await import('#lib/design');
  const { frequency } = flags;
  const design = await loadDesign(file, { warn });
  const patterns = await solvePatterns(design, frequency, flags.step, solveOptionsFrom(flags));
  const ports = design.ports.map(({ name }) => name);

  const states = new Map<string, { file: string; peak: ReturnType<typeof peakOf>[] }>();
  for (const { name, positions } of design.states) {
    const byPort = patterns.of(positions);
    const rows = byPort.flatMap((samples, port) =>
      samples.map(({ direction, theta, phi, realisedGain }) => [
        ports[port],
        frequency,
        ...direction,
        theta.re,
        theta.im,
        phi.re,
        phi.im,
        decibels(realisedGain),
      ]),
    );
    const written = join(resolve(flags.out), `${name}.csv`);
    await writeFileAtomically(written, formatCsv([HEADING, ...rows]));
    states.set(name, { file: written, peak: byPort.map(peakOf) });
  }

  printResult(
    flags.json,
    { source: 'simulated', unknowns: patterns.unknowns, frequency, ports, states: Object.fromEntries(states) },
    () => {
      const rows = [...states].flatMap(([state, { peak }]) =>
        peak.map(({ direction: [theta, phi], realisedGain }, port) => [
          state,
          ports[port],
          `${decibels(realisedGain).toFixed(2)} dBi`,
          `θ = ${theta}°, φ = ${phi}°`,
        ]),
      );
      const table = formatTable([['State', 'Port', 'Peak realised gain', 'Toward'], ...rows]);
      return `${design.name}: simulated at ${formatQuantity(frequency, 'Hz')}\n\n${table}\n\nPatterns: ${resolve(flags.out)}`;
    },
  );
}
