import { InvalidArgumentError, type Command } from 'commander';
import { InputError, LIMITS, parseQuantity, readInputText, withPlace, writeFileAtomically } from '#lib/core';
import type { FrequencyUnit, Network, ParameterKind, ValueFormat } from '#lib/network';
import { wholeNumber } from '../arguments.js';
import { checkOutput, type OutputFlags } from '../output-file.js';
import { printResult, warn } from '../terminal.js';

interface ConvertFlags extends OutputFlags {
  readonly reference?: string[];
  readonly parameter?: ParameterKind;
  readonly format?: ValueFormat;
  readonly unit?: FrequencyUnit;
  readonly touchstone?: '1' | '2';
  readonly start?: string;
  readonly stop?: string;
  readonly points?: number;
}

export function registerConvert(program: Command): void {
  program
    .command('convert')
    .description('write S-parameters as Touchstone: in another form, against another reference or on another grid')
    .argument('<file>', "a Touchstone file, or an analyser's CSV export")
    .requiredOption('--out <file>', 'the file to write: .sNp, or .ts for version 2')
    .option('--reference <ohms...>', 'renormalise to one resistance, or to one for each port')
    .option('--parameter <kind>', 'S (the default), Y, Z, H or G', oneOf('S', 'Y', 'Z', 'H', 'G'))
    .option('--format <format>', 'RI (the default), MA or DB', oneOf('RI', 'MA', 'DB'))
    .option('--unit <unit>', 'Hz (the default), kHz, MHz or GHz', oneOf('Hz', 'kHz', 'MHz', 'GHz'))
    .option('--touchstone <version>', '1 or 2 (by default 1, where that holds the data)', oneOf('1', '2'))
    .option('--start <frequency>', 'leave out the points below this')
    .option('--stop <frequency>', 'leave out the points above this')
    .option('--points <count>', 'interpolate onto this many evenly spaced points', wholeNumber(1, LIMITS.filePoints))
    .option('--force', 'replace the output file if it exists')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench convert hfss.s2p --reference 50 --format DB --out antenna.s2p')
    .action(convert);
}

function oneOf(...choices: string[]): (typed: string) => string {
  return (typed) => {
    const chosen = choices.find((choice) => choice.toLowerCase() === typed.toLowerCase());
    if (chosen === undefined) throw new InvalidArgumentError(`Choose from: ${choices.join(', ')}.`);
    return chosen;
  };
}

async function convert(file: string, flags: ConvertFlags): Promise<void> {
  const { describeReferences, fixedResistances, formatTouchstone, parseNetworkDocument, renormalise, versionForName } =
    await import('#lib/network');
  const { out, parameter, format, unit } = flags;
  checkOutput(flags, [file]);
  const references = flags.reference?.map(parseReference);
  const { network: original, skippedComments } = parseNetworkDocument(await readInputText(file), file, warn);

  const renormalised =
    references === undefined
      ? original
      : withPlace({ file }, () => renormalise(original, references.length === 1 ? references[0] : references));
  const network = await regrid(renormalised, file, flags);
  const version = versionForName(out, network.ports, flags.touchstone && (flags.touchstone === '1' ? 1 : 2));
  const text = withPlace({ file }, () => formatTouchstone(network, { version, parameter, format, unit }));
  await writeFileAtomically(out, text);

  if (skippedComments.length > 0) {
    warn(`${file}:${skippedComments[0]}: Comments among the data are not copied (${skippedComments.length} in all).`);
  }
  if (fixedResistances(network) === undefined) {
    warn(
      `${out} holds its references in comments, as HFSS does, and many programs would take 50 Ω. --reference 50 avoids that.`,
    );
  }
  const { ports, frequencies } = network;
  printResult(
    flags.json,
    { file: out, ports, points: frequencies.length },
    () => `Wrote ${out}: ${ports}-port, ${frequencies.length} points, against ${describeReferences(network)}.`,
  );
}

function parseReference(typed: string): number {
  // A quantity may have a decimal comma, so "50,75" would be taken for 50.75 Ω.
  if (typed.includes(','))
    throw new InputError(`--reference ${typed}: put spaces between references, and use a decimal point.`);
  return withPlace({ file: '--reference' }, () => parseQuantity(typed, 'Ω'));
}

async function regrid(network: Network, file: string, flags: ConvertFlags): Promise<Network> {
  const { interpolate, withinRange } = await import('#lib/network');
  const { linearGrid } = await import('#lib/numerics');
  const { frequencies } = network;
  const end = (flag: 'start' | 'stop', fallback: number): number =>
    withPlace({ file: `--${flag}` }, () => parseQuantity(flags[flag] ?? fallback, 'Hz'));
  const [start, stop] = [end('start', frequencies[0]), end('stop', frequencies[frequencies.length - 1])];
  const { points } = flags;
  if (points !== undefined && (points === 1 ? start !== stop : start >= stop)) {
    throw new InputError('--start must lie below --stop, or equal it for a single point.');
  }
  const grid =
    points === undefined
      ? frequencies.filter((frequency) => withinRange(frequency, start, stop))
      : linearGrid(start, stop, points);
  if (grid.length === 0) throw new InputError('No point lies between --start and --stop.', { file });
  return withPlace({ file }, () => interpolate(network, grid, warn));
}
