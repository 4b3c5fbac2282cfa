import { InputError, messageOf, RunError, type Warn } from '#lib/core';
import { connectAnalyser, countPorts, describeAddress, openBoard, type FoundPositions } from '#lib/instruments';
import { formatRange } from '../bands.js';
import { checkCorrection } from '../correction/corrector.js';
import type { HostCorrection } from '../correction/host-correction.js';
import { BenchLock } from '../locks/bench-lock.js';
import type { Plan } from '../plan/plan.js';
import type { AnalyserConnection, BoardConnection, Connections } from '../setup/bench.js';
import { unconfirmedControls } from '../setup/boards/board-description.js';
import { checkAnalyserSuits } from './analyser-suits.js';
import type { Traffic } from './connected-boards.js';
import { needsTurning } from './turning.js';

export interface InstrumentCheck {
  /** `analyser`, or `board NAME`. */
  readonly instrument: string;
  readonly address: string;
  readonly identity?: string;
  /** What keeps a run from starting, and what to do about it. */
  readonly fault?: string;
  readonly notes: readonly string[];
}

export interface ExaminationOptions {
  readonly plan?: Plan;
  readonly correction?: HostCorrection;
  /** Each run begins with a one-path calibration. */
  readonly willTurn?: boolean;
  readonly signal: AbortSignal;
  readonly onTraffic?: Traffic;
}

type Findings = { -readonly [Key in keyof InstrumentCheck]: InstrumentCheck[Key] } & { notes: string[] };

/** Causes, as the drivers and the operating systems word them, and their cures. */
const CURES: readonly (readonly [RegExp, string])[] = [
  [/host name is not known|EAI_AGAIN/, 'Check the spelling of the host, or give its IP address.'],
  [
    /(host|network) cannot be reached|no connection within/,
    'Check the address, the cable, and that this computer is on the same network.',
  ],
  [/did not answer \*IDN\?/, 'Close any other program that is connected to it, and check the port number.'],
  [/No such file|File not found/, 'Check the cable and the path. Paths move: the USB serialNumber is safer.'],
  [/Permission denied/, "Join the port's group, usually dialout, and log in again."],
  [/Cannot lock port|Access denied|busy/, 'Close the program that has the port open, such as a serial monitor.'],
];

/** Asks each instrument that the bench names who it is and how it stands. It sets nothing, and no fault stops it. */
export async function examineBench(
  { analyser, boards }: Pick<Connections, 'boards'> & Partial<Connections>,
  options: ExaminationOptions,
): Promise<InstrumentCheck[]> {
  const lock = new BenchLock('checking the bench');
  const check = async (
    instrument: string,
    address: string,
    work: (found: Findings) => Promise<void>,
  ): Promise<Findings> => {
    const found: Findings = { instrument, address, notes: [] };
    await work(found).catch((error: unknown) => {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      const message = messageOf(error);
      found.fault = [message, ...CURES.filter(([cause]) => cause.test(message)).map(([, cure]) => cure)].join(' ');
    });
    return found;
  };
  const checks: InstrumentCheck[] = [];
  try {
    if (analyser !== undefined) {
      checks.push(
        await check('analyser', analyser.resource.name, (found) => examineAnalyser(analyser, lock, found, options)),
      );
    }
    for (const board of boards) {
      const address = describeAddress(board.address);
      checks.push(await check(`board ${board.name}`, address, (found) => examineBoard(board, lock, found, options)));
    }
    return checks;
  } finally {
    await lock.release();
  }
}

async function examineAnalyser(
  { resource, channel, timeout, ports }: AnalyserConnection,
  lock: BenchLock,
  found: Findings,
  { plan, correction, willTurn, signal, onTraffic }: ExaminationOptions,
): Promise<void> {
  const warn: Warn = (message) => void found.notes.push(message);
  await lock.holdAnalyser(resource);
  const trace = onTraffic?.bind(undefined, found.instrument);
  const analyser = await connectAnalyser(resource, { channel, timeout, signal, warn, trace });
  try {
    const { manufacturer, model, serialNumber, firmware } = analyser.identity;
    found.identity = `${manufacturer} ${model}, serial number ${serialNumber}, firmware ${firmware}`;
    await lock.holdIdentity(analyser.identity);
    if (!willTurn && !needsTurning(correction, ports)) checkAnalyserSuits(analyser, ports);
  } finally {
    await analyser.close();
  }
  const count = await countPorts(resource, analyser.driver, { timeout, signal, trace });
  const absent = ports.find((port) => port > (count ?? Infinity));
  if (absent !== undefined) {
    throw new InputError(`It has ${count} ports, so it has no port ${absent}. Correct "ports" in the bench file.`);
  }
  const known = { identity: analyser.identity, ports: ports.length > 0 ? ports : undefined, sweep: plan?.sweep };
  checkCorrection(correction, known, warn);
  if (correction?.calibration)
    warn(`The calibration ${correction.calibration.file} suits it${plan ? ' and the plan' : ''}.`);
  if (plan === undefined) return;
  const sweep = formatRange(plan.sweep);
  warn(
    `Its ${count === undefined ? 'ports, its ' : ''}own correction and the sweep, ${sweep}, are checked when a run sets it up.`,
  );
}

async function examineBoard(
  { name, description, address, timeout }: BoardConnection,
  lock: BenchLock,
  found: Findings,
  { signal, onTraffic }: ExaminationOptions,
): Promise<void> {
  const { notes } = found;
  if (address.kind === 'operator') return void notes.push('It is set by hand, so a run needs a terminal.');
  await lock.holdBoard(address);
  const trace = onTraffic?.bind(undefined, found.instrument);
  const board = await openBoard(description, address, { timeout, signal, trace });
  try {
    [found.identity, found.address] = [board.identity, board.location];
    const positions = await board.read();
    if (positions.size > 0) notes.push(`It stands at: ${describeFound(positions)}.`);
  } finally {
    await board.disconnect();
  }
  const blind = unconfirmedControls(description);
  if (blind.length > 0) notes.push(`It cannot read back ${blind.join(', ')}: listen or look while "switch" sets them.`);
  const words = description.controls.filter(({ kind }) => kind === 'serialWord').map((control) => control.name);
  if (words.length > 0) notes.push(`The word of ${words.join(', ')} cannot be read from the part, only from the pins.`);
  if (description.driver === 'firmata' && address.kind === 'serial') {
    notes.push(`Opening the port restarts most Arduinos, which lowers every pin. "switch --safe" sets "${name}" safe.`);
  }
}

function describeFound(positions: FoundPositions): string {
  return [...positions]
    .map(([control, position]) => `${control} ${position ? `= ${position}` : 'in no position'}`)
    .join(', ');
}
