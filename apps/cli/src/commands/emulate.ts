import { once } from 'node:events';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { formatQuantity, InputError, messageOf, RunError, withPlace } from '#lib/core';
import type { AnalyserEmulatorOptions, Fault } from '#lib/emulator';
import type { Resource } from '#lib/scpi';
import { quantity, wholeNumber } from '../arguments.js';
import { printResult, progress, warn } from '../terminal.js';

interface TimedFault {
  readonly fault: Fault;
  /** The line before which it is armed. Left out: from the start. */
  readonly command?: number;
}

interface EmulateFlags {
  readonly vna: string;
  readonly port: number;
  readonly dut: string;
  readonly transport?: Resource['kind'];
  readonly model?: string;
  readonly noise?: number;
  readonly sweepTime?: number;
  readonly fault?: readonly TimedFault[];
  readonly json?: boolean;
}

const FAULTS: readonly Fault[] = [
  { kind: 'late-reply', seconds: 10 },
  { kind: 'no-reply' },
  { kind: 'fragments', mostBytes: 64 },
  { kind: 'invalid-data' },
  { kind: 'clamp', setting: 'points', most: 51 },
  { kind: 'slow-sweep', seconds: 10 },
  { kind: 'external-trigger' },
  { kind: 'cw-mode' },
  { kind: 'other-format' },
  { kind: 'drop' },
  { kind: 'drop-mid-block' },
];

const LISTENING_CAUSES: Partial<Record<string, string>> = {
  EADDRINUSE: 'it is in use',
  EACCES: 'permission is denied',
};

export function registerEmulate(program: Command): void {
  program
    .command('emulate')
    .description('serve an emulated analyser on this machine, until stopped')
    .requiredOption(
      '--vna <family>',
      'pna, ena, rohde-schwarz, copper-mountain, fieldfox, siglent, librevna, nanovna or nanovna-v2',
    )
    .requiredOption('--port <number>', 'on 127.0.0.1; 0 takes a free one', wholeNumber(0, 65535))
    .requiredOption('--dut <file>', 'a Touchstone file of what is connected to it')
    .addOption(
      new Option('--transport <kind>', 'by default a socket, and serial for a NanoVNA').choices([
        'socket',
        'hislip',
        'vxi11',
        'serial',
      ]),
    )
    .option('--model <name>', 'another model of the family, such as P5002B or ZNL6-2Port')
    .option('--noise <seed>', 'add receiver noise', wholeNumber(0, 2 ** 31 - 1))
    .option('--sweep-time <time>', 'the real time that a sweep takes (10 ms)', quantity('s', 'positive'))
    .option(
      '--fault <kind[@line]>',
      `inject a fault, at the Nth line received: ${FAULTS.map(({ kind }) => kind).join(', ')}`,
      addFault,
    )
    .option('--json', 'print the resource as JSON')
    .addHelpText('after', '\nExample:\n  modalbench emulate --vna pna --port 5025 --dut antenna.s2p')
    .action(emulate);
}

function addFault(typed: string, earlier: readonly TimedFault[] = []): TimedFault[] {
  const [, kind, line] = /^([a-z-]+)(?:@([1-9]\d*))?$/.exec(typed) ?? [];
  const fault = FAULTS.find((candidate) => candidate.kind === kind);
  if (fault === undefined)
    throw new InvalidArgumentError(`Choose from: ${FAULTS.map((each) => each.kind).join(', ')}.`);
  return [...earlier, { fault, command: line === undefined ? undefined : Number(line) }];
}

async function emulate(flags: EmulateFlags): Promise<void> {
  const { ANALYSER_FAMILIES, createAnalyserEmulator, serveAnalyser } = await import('#lib/emulator');
  const family = ANALYSER_FAMILIES.find((candidate) => candidate === flags.vna.toLowerCase());
  if (family === undefined) throw new InputError(`--vna ${flags.vna}: choose from ${ANALYSER_FAMILIES.join(', ')}.`);
  const { device, span, ports } = await loadDevice(flags.dut);
  const options = { device, span, model: flags.model, seed: flags.noise, sweepDuration: flags.sweepTime };
  const emulator = createAnalyserEmulator(family, { ...options, ports: ports + (ports % 2) });
  if (ports > emulator.ports)
    warn(`This family has ${emulator.ports} ports. The device's others are terminated in 50 Ω.`);
  for (const { fault, command } of flags.fault ?? [])
    emulator.inject(fault, command === undefined ? undefined : { command });

  const server = await serveAnalyser(emulator, flags).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof InputError) throw error;
    throw new RunError(
      `Cannot listen on port ${flags.port}: ${LISTENING_CAUSES[error.code ?? ''] ?? messageOf(error)}.`,
    );
  });
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  const { resource } = server;
  progress(
    `Emulating ${family}, with valid readings from ${formatQuantity(span.start, 'Hz')} to ${formatQuantity(span.stop, 'Hz')}. Ctrl-C stops it.`,
  );
  printResult(flags.json, { resource, family, ports: emulator.ports, ...span }, () => resource);
  await stopped;
  emulator.stop();
  await server.close();
}

/** Beyond the file there is no valid reading: nothing is extrapolated. */
async function loadDevice(file: string): Promise<Required<Pick<AnalyserEmulatorOptions, 'device' | 'span' | 'ports'>>> {
  const { interpolate, readNetwork, renormalise } = await import('#lib/network');
  const { ComplexMatrix } = await import('#lib/numerics');
  const original = await readNetwork(file, warn);
  const network = withPlace({ file }, () => renormalise(original, 50));
  const { ports, frequencies: known } = network;
  const [lowest, highest] = [known[0], known[known.length - 1]];
  // The analyser keeps whole hertz, and the file's ends need not be.
  const span = { start: Math.round(lowest), stop: Math.round(highest) };
  const invalid = ComplexMatrix.from(ports, ports, () => ({ re: NaN, im: NaN }));
  const device = (frequencies: readonly number[]): typeof network.s => {
    const { s } = interpolate(
      network,
      frequencies.map((frequency) => Math.min(Math.max(frequency, lowest), highest)),
    );
    return frequencies.map((frequency, point) =>
      frequency < span.start || frequency > span.stop ? invalid : s[point],
    );
  };
  return { device, span, ports };
}
