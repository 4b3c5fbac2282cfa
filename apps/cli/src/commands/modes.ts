import { join, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { writeFileAtomically } from '#lib/core';
import type { ModalOptions } from '#lib/design';
import type { TrackingMethod } from '#lib/modes';
import { quantity, wholeNumber } from '../arguments.js';
import { withShippedExamples } from '../shipped-examples.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { printResult, warn } from '../terminal.js';

type AnalysisFlags =
  | 'count'
  | 'loaded'
  | 'basis'
  | 'state'
  | 'port'
  | 'planeWave'
  | 'tracking'
  | 'halvings'
  | 'lineImpedance'
  | 'symmetrised';

interface Flags extends SolverFlags, Pick<ModalOptions, AnalysisFlags> {
  readonly out?: string;
  readonly pictureAt?: number;
  readonly json?: boolean;
}

const FORMAT_VERSION = 1;
const TRACKING: readonly TrackingMethod[] = ['orthogonalisation', 'far-field', 'surface-current', 'eigenvector'];

function parseIncidence(typed: string): ModalOptions['planeWave'] {
  const angles = typed.split(',').map(quantity('deg'));
  if (angles.length !== 3) throw new InvalidArgumentError('Give three angles in degrees, such as 0,0,45.');
  const [theta, phi, polarisation] = angles;
  return { theta, phi, polarisation };
}

export function registerModes(program: Command): void {
  const command = program
    .command('modes')
    .description('characteristic modes, with their weights, admittances and efficiencies')
    .argument('<design>', 'the design file')
    .option(
      '--count <number>',
      'how many modes, from the smallest |λ| at each frequency (default: 6)',
      wholeNumber(1, 500),
    )
    .option('--loaded', 'the modes of the metal with its circuit, not of the metal alone')
    .option('--basis <number>', 'reduce the metal to this many of its modes first', wholeNumber(1, 500))
    .option('--symmetrised', 'with dielectrics: the symmetrised PMCHWT form, which has internal modes too')
    .option('--state <name>', 'of the circuit (default: the first)')
    .option('--port <name>', 'that excites the modes (default: the first)')
    .addOption(
      new Option('--plane-wave <theta,phi,polarisation>', 'excite them by 1 V/m from that direction, in degrees')
        .argParser(parseIncidence)
        .conflicts('port'),
    )
    .addOption(new Option('--tracking <method>', `how modes are followed (default: ${TRACKING[0]})`).choices(TRACKING))
    .option('--halvings <number>', 'how often a frequency step may be halved for that (default: 6)', wholeNumber(0, 12))
    .option('--line-impedance <ohms>', "of the remainder's line (default: fitted)", quantity('Ω', 'positive'))
    .option('--out <folder>', 'write an HTML report, CSV tables and the JSON there')
    .option(
      '--picture-at <frequency>',
      'draw all modes there (default: each at its resonance)',
      quantity('Hz', 'positive'),
    )
    .option('--json', 'print every value, as JSON');
  addSolverOptions(command)
    .addHelpText(
      'after',
      withShippedExamples(
        '\nExample:\n  modalbench modes examples/plate.yaml --count 10 --plane-wave "0,0,45" --out plate-modes',
      ),
    )
    .action(analyse);
}

async function analyse(file: string, flags: Flags): Promise<void> {
  const { findModes, loadDesign } = await import('#lib/design');
  const design = await loadDesign(file, { warn });
  const { analysis, structure, pictures } = await findModes(design, { ...flags, ...solveOptionsFrom(flags) });
  const document = { formatVersion: FORMAT_VERSION, source: 'simulated', ...analysis };

  let written: { report: string; tables: string[] } | undefined;
  if (flags.out !== undefined) {
    const { writeModesReport } = await import('#lib/report');
    await writeFileAtomically(join(resolve(flags.out), 'modes.json'), JSON.stringify(document));
    written = await writeModesReport(analysis, await pictures(flags.pictureAt), structure, resolve(flags.out));
  }
  const text = flags.json ? '' : (await import('../modes-text.js')).formatModes(analysis);
  printResult(flags.json, { ...document, ...written }, () => (written ? `${text}\n\nReport: ${written.report}` : text));
}
