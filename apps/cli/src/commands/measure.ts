import { statSync } from 'node:fs';
import type { Command } from 'commander';
import {
  formatQuantity,
  InputError,
  InstrumentError,
  LIMITS,
  messageOf,
  RunError,
  withPlace,
  writeFileAtomically,
} from '#lib/core';
import type { Analyser, AnalyserSettings, SweepSettings } from '#lib/instruments';
import type { Network } from '#lib/network';
import type { Trace } from '#lib/scpi';
import { quantity, wholeNumber } from '../arguments.js';
import { whileInterruptible } from '../interruption.js';
import { printResult, progress, warn } from '../terminal.js';

interface MeasureFlags extends SweepSettings {
  readonly vna: string;
  readonly ports: number;
  readonly out: string;
  readonly channel: number;
  readonly timeout: number;
  readonly uncorrected?: boolean;
  readonly trace?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

interface Measured {
  readonly network: Network;
  readonly settings: AnalyserSettings;
}

const MOST_ATTEMPTS = 3;

const CORRECTION_WARNINGS: Partial<Record<AnalyserSettings['correction'], string>> = {
  off: "The analyser's error correction is off for this sweep, so the data is uncalibrated.",
  interpolated: 'The analyser interpolates its calibration for this sweep.',
  unknown: 'The analyser cannot tell whether its calibration holds for this sweep.',
};

export function registerMeasure(program: Command): void {
  program
    .command('measure')
    .description('take one sweep on an analyser, and write it as a Touchstone file')
    .requiredOption('--vna <resource>', 'a VISA string, such as TCPIP::192.168.1.20::5025::SOCKET')
    .requiredOption('--start <frequency>', 'such as 700MHz', quantity('Hz', 'positive'))
    .requiredOption('--stop <frequency>', 'such as 2.7GHz', quantity('Hz', 'positive'))
    .requiredOption('--points <count>', 'evenly spaced', wholeNumber(1, LIMITS.sweepPoints))
    .requiredOption('--ports <count>', "the analyser's first ports", wholeNumber(1, 4))
    .requiredOption('--out <file>', 'the file to write: .sNp, or .ts for version 2')
    .option('--if-bandwidth <frequency>', 'in Hz', quantity('Hz', 'positive'), 1e3)
    .option('--power <level>', 'in dBm', quantity('dBm'), -10)
    .option('--averages <count>', 'sweeps to average', wholeNumber(1, 999), 1)
    .option('--channel <number>', 'the channel that holds your calibration', wholeNumber(1, 200), 1)
    .option('--uncorrected', "switch the analyser's correction off for this sweep, to calibrate on the host")
    .option('--timeout <time>', 'for connecting and for each reply, in s', quantity('s', 'positive'), 5)
    .option('--trace', 'print the traffic with the analyser')
    .option('--force', 'replace the output file if it exists')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      '\nExample:\n  modalbench measure --vna TCPIP::192.168.1.20::5025::SOCKET --start 1GHz --stop 3GHz --points 201 --ports 2 --out antenna.s2p',
    )
    .action(measure);
}

async function measure(flags: MeasureFlags): Promise<void> {
  const { BenchLock } = await import('#lib/bench');
  const { connectAnalyser } = await import('#lib/instruments');
  const { versionForName } = await import('#lib/network');
  const { parseResource } = await import('#lib/scpi');
  const { out, start, stop, points, channel, timeout } = flags;
  const resource = withPlace({ file: '--vna' }, () => parseResource(flags.vna));
  if (points === 1 ? start !== stop : stop - start < points - 1) {
    throw new InputError('--start must lie below --stop, by 1 Hz or more a point, or equal it for a single point.');
  }
  const version = versionForName(out, flags.ports);
  if (!flags.force && holdsData(out))
    throw new InputError(`${out} exists. Give another name, or --force to replace it.`);

  const marks = { sent: '>', received: '<', note: '#' };
  const trace: Trace | undefined = flags.trace
    ? (direction, text) => progress(`${marks[direction]} ${text}`)
    : undefined;
  await whileInterruptible(async (signal) => {
    const lock = new BenchLock(`measuring ${out}`);
    let analyser: Analyser | undefined;
    try {
      await lock.holdAnalyser(resource);
      analyser = await connectAnalyser(resource, { channel, timeout, signal, warn, trace });
      await lock.holdIdentity(analyser.identity);
      await store(analyser, await sweep(analyser, flags), version, flags);
    } catch (error) {
      throw signal.aborted ? new RunError('The measurement was interrupted, and nothing was written.') : error;
    } finally {
      await analyser?.close().catch((error: unknown) => {
        warn(`RF may still be on, and the analyser's settings changed. ${messageOf(error)}`);
      });
      await lock.release();
    }
  });
}

function holdsData(file: string): boolean {
  try {
    return statSync(file).size > 0;
  } catch {
    return false;
  }
}

/** A failure that comes again word for word will not pass, so it is not tried a third time. */
async function sweep(analyser: Analyser, flags: MeasureFlags): Promise<Measured> {
  const ports = Array.from({ length: flags.ports }, (_, index) => index + 1);
  let first: InstrumentError | undefined;
  for (let attempt = 1; ; attempt++) {
    try {
      if (attempt > 1) await analyser.recover();
      const settings = await analyser.configure(flags, ports, { uncorrected: flags.uncorrected });
      return { settings, network: await analyser.sweep() };
    } catch (error) {
      if (!(error instanceof InstrumentError) || attempt === MOST_ATTEMPTS || error.message === first?.message)
        throw error;
      first ??= error;
      warn(`${error.message} Trying again.`);
    }
  }
}

async function store(
  analyser: Analyser,
  { network, settings }: Measured,
  version: 1 | 2 | undefined,
  flags: MeasureFlags,
): Promise<void> {
  const { EMULATED_COMMENT } = await import('#lib/bench');
  const { FORWARD_ONLY_MARK } = await import('#lib/calibration');
  const { isEmulator } = await import('#lib/instruments');
  const { formatTouchstone } = await import('#lib/network');
  const { identity, driver } = analyser;
  const { out: file, ports } = flags;
  const emulated = isEmulator(identity);
  const forwardOnly = analyser.forwardOnly && ports > 1;
  const cautions = [
    ...(emulated ? [EMULATED_COMMENT] : []),
    ...(forwardOnly
      ? [`${FORWARD_ONLY_MARK}: S12 and S22 were not measured. Their zeros are fillers, and not data.`]
      : []),
  ];
  const comments = [
    ...cautions,
    `Swept by modalbench at ${new Date().toISOString()}`,
    `${identity.manufacturer} ${identity.model} ${identity.serialNumber}, correction ${settings.correction}`,
    `IF bandwidth ${formatQuantity(settings.ifBandwidth, 'Hz')}, power ${settings.power} dBm, averages ${settings.averages}`,
  ];
  await writeFileAtomically(file, formatTouchstone(network, { version, comments }));

  const correction = flags.uncorrected ? undefined : CORRECTION_WARNINGS[settings.correction];
  for (const caution of [...cautions, ...(correction ? [correction] : [])]) warn(caution);
  printResult(
    flags.json,
    { file, ports, points: settings.points, analyser: { driver, ...identity }, settings, emulated, forwardOnly },
    () =>
      `Wrote ${file}: ${ports}-port, ${settings.points} points, from the ${identity.model}, correction ${settings.correction}.`,
  );
}
