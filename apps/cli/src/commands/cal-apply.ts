import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Calibration } from '#lib/calibration';
import { formatQuantity, InputError, withPlace } from '#lib/core';
import type { Network } from '#lib/network';
import { wholeNumber } from '../arguments.js';
import { printResult, warn } from '../terminal.js';
import { applyToRun } from './cal-apply-run.js';
import { checkOutput, writeNetwork, type OutputFlags } from '../output-file.js';
import { addPathOptions, fixtureFiles, readPaths, type PathFlags } from './cal-paths.js';

export interface ApplyFlags extends OutputFlags, PathFlags {
  readonly ports?: number[];
  readonly reverse?: string;
}

export function registerCalApply(cal: Command): void {
  const command = cal
    .command('apply')
    .description('correct a raw measurement, or a whole run again')
    .argument('<calibration>', 'a file from cal run or cal solve')
    .argument('<raw>', "an uncorrected Touchstone or CSV file, or a run's folder")
    .requiredOption('--out <path>', "the Touchstone file to write, or the new run's folder")
    .option('--ports <list>', "the analyser's ports that the raw file holds, in its order: 2, or 1,3", (typed) =>
      typed.split(',').map((port) => wholeNumber(1, 99)(port.trim())),
    )
    .option('--reverse <file>', 'for one-path: the raw sweep of the device turned round');
  addPathOptions(command)
    .option('--force', 'replace the output file if it exists')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench cal apply bench.json raw.s2p --extend 1=120ps --out antenna.s2p')
    .action(apply);
}

async function apply(calibrationFile: string, file: string, flags: ApplyFlags): Promise<void> {
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) return applyToRun(calibrationFile, file, flags);
  const { applyCalibration, deembed, describePorts, EMULATED_MARK, FORWARD_ONLY_MARK, hasMark, readCalibration } =
    await import('#lib/calibration');
  const { out } = flags;
  checkOutput(flags, [calibrationFile, file, flags.reverse, ...fixtureFiles(flags)]);
  const calibration = await readCalibration(calibrationFile);
  const { raw, ports } = await readRaw(calibration, file, flags);
  const paths = await readPaths(flags, ports);
  const corrected = withPlace({ file }, () => deembed(applyCalibration(calibration, raw, ports, warn), paths, warn));
  if (calibration.emulated !== hasMark(raw, EMULATED_MARK)) {
    const [emulated, real] = calibration.emulated ? [calibrationFile, file] : [file, calibrationFile];
    warn(`${emulated} is emulated and ${real} is not, so they come from different analysers.`);
  }
  await writeNetwork(out, corrected);

  const { method, reference } = calibration;
  const points = raw.frequencies.length;
  const against = `${method === 'trl' ? "the line's impedance, labelled " : ''}${formatQuantity(reference, 'Ω')}`;
  printResult(
    flags.json,
    {
      ...{ file: out, method, ports, points, reference },
      emulated: hasMark(corrected, EMULATED_MARK),
      forwardOnly: hasMark(corrected, FORWARD_ONLY_MARK),
    },
    () => `Wrote ${out}: ${describePorts(ports)} corrected by ${method}, ${points} points, against ${against}.`,
  );
}

/** The data to correct, and the analyser's ports that it was measured on. */
async function readRaw(
  calibration: Calibration,
  file: string,
  flags: ApplyFlags,
): Promise<{ raw: Network; ports: readonly number[] }> {
  const { describePorts, joinTurnedSweeps, lacksReverseSweep, selectPorts } = await import('#lib/calibration');
  const { portsInName, readNetwork } = await import('#lib/network');
  const onePath = calibration.method === 'one-path';
  let raw = await readNetwork(file, warn);
  if (flags.reverse !== undefined) {
    if (!onePath)
      throw new InputError(`--reverse is for one-path calibrations, and this one is ${calibration.method}.`);
    const turned = await readNetwork(flags.reverse, warn);
    if (turned.s.every(({ data }, point) => data.every((value, at) => value === raw.s.at(point)?.data[at]))) {
      warn(`${flags.reverse} is the same sweep as ${file}. The result holds only if the device is symmetric.`);
    }
    raw = withPlace({ file: flags.reverse }, () => joinTurnedSweeps(raw, turned));
  } else if (onePath && raw.ports === 2 && !lacksReverseSweep(raw)) {
    warn(`${file}: S22 and S12 are taken to be the S11 and S21 of the device turned round, on the same two cables.`);
  }

  const onePortWanted = raw.ports === 1 || portsInName(flags.out) === 1;
  const ports = flags.ports ?? (onePath && onePortWanted ? calibration.ports.slice(0, 1) : calibration.ports);
  if (ports.length === raw.ports) return { raw, ports };
  // Many analysers save two ports even when one was measured.
  if (ports.length === 1 && onePortWanted && ports[0] <= raw.ports)
    return { raw: selectPorts(raw, [ports[0] - 1]), ports };
  let advice = '';
  if (raw.ports < ports.length) {
    advice = ` Say where it was measured, as --ports ${ports.slice(0, raw.ports).join(',')}.`;
  } else if (ports.length === 1) advice = ' To correct that reflection alone, end --out in .s1p.';
  const subject = flags.ports ? '--ports names' : 'the calibration is for';
  throw new InputError(`This is ${raw.ports}-port data, but ${subject} ${describePorts(ports)}.${advice}`, { file });
}
