import { dotProduct, solvePositive } from '#lib/numerics';
import { derivativesOf } from './derivatives.js';
import type { PrototypeModel } from './prototype-model.js';

/** An unknown that only turns the phase at some ports, as a matched cable does. */
export interface Cable {
  readonly unknown: number;
  /** s, one way, at each port, for a unit of its coordinate. */
  readonly delays: readonly number[];
}

/** What a scan looks at. A cable whose reflection was not measured is always scanned by all entries. */
export type Entries = 'all' | 'reflections';

/** A cable's derivative must have this share of its power in the turning of phase. */
const LEAST_PURITY = 0.8;
/** Radians at the highest frequency, from one trial length to the next. */
const SCAN_STEP = 0.4;
const MOST_SCAN_STEPS = 20_000;

/** Found from what each unknown does, so that it does not matter how the design writes a cable. */
export function findCables(model: PrototypeModel, point: readonly number[]): Cable[] {
  const predicted = model.predict(point);
  const columns = derivativesOf(model, point, predicted);
  return model.unknowns.flatMap((unknown, at) => {
    if (unknown.kind !== 'cableDelay' && !(unknown.kind === 'parameter' && unknown.delayLike)) return [];
    const column = columns[at];
    const delays = delaysIn(model, predicted, column);
    let rest = 0;
    model.forEachEntry((index, frequency, row, port) => {
      const turn = 2 * Math.PI * frequency * (delays[row] + delays[port]);
      rest += (column[index] - turn * predicted[index + 1]) ** 2 + (column[index + 1] + turn * predicted[index]) ** 2;
    });
    return rest < (1 - LEAST_PURITY) * dotProduct(column, column) ? { unknown: at, delays } : [];
  });
}

/** The delays at the ports that best explain a derivative. A port that was not driven shows its own in the couplings. */
function delaysIn(model: PrototypeModel, predicted: Float64Array, derivative: Float64Array): number[] {
  const { ports } = model.design;
  const [along, sizes] = [ports.map(() => 0), ports.map(() => ports.map(() => 0))];
  model.forEachEntry((index, frequency, row, column) => {
    const turn = 2 * Math.PI * frequency;
    for (const port of [row, column]) {
      along[port] += turn * (predicted[index + 1] * derivative[index] - predicted[index] * derivative[index + 1]);
      for (const other of [row, column])
        sizes[port][other] += turn ** 2 * (predicted[index] ** 2 + predicted[index + 1] ** 2);
    }
  });
  return solvePositive(sizes)(along);
}

/** The ports whose phase it turns. */
export function portsOf({ delays }: Cable): number[] {
  const longest = Math.max(...delays.map(Math.abs));
  return delays.flatMap((delay, port) => (Math.abs(delay) > 0.2 * longest ? port : []));
}

/**
 * The local minima of the rms error over a cable's whole range, best first. They lie half a period apart, which is why
 * a descent alone cannot find a cable. No circuit is solved.
 */
export function scanCable(
  model: PrototypeModel,
  point: readonly number[],
  cable: Cable,
  entries: Entries = 'all',
): { readonly coordinate: number; readonly rmsError: number }[] {
  const [{ measured, sample }, { unknown, delays }] = [model, cable];
  const isDriven = portsOf(cable).some((port) => sample.some(({ undriven }) => !undriven.includes(port)));
  const { lower, upper } = model.unknowns[unknown];
  const predicted = model.predict(point);
  const fastest = 4 * Math.PI * model.frequencies.reduce((a, b) => Math.max(a, b)) * Math.max(...delays.map(Math.abs));
  const steps = Math.min(MOST_SCAN_STEPS, Math.ceil(((upper - lower) * fastest) / SCAN_STEP) + 1);
  const step = (upper - lower) / steps;
  const squares = new Float64Array(steps + 1);
  let power = 0;
  model.forEachEntry((index, frequency, row, column) => {
    if (entries === 'reflections' && isDriven && row !== column) return;
    power += predicted[index] ** 2 + predicted[index + 1] ** 2 + measured[index] ** 2 + measured[index + 1] ** 2;
    const rate = -2 * Math.PI * frequency * (delays[row] + delays[column]);
    const product = [
      predicted[index] * measured[index] + predicted[index + 1] * measured[index + 1],
      predicted[index + 1] * measured[index] - predicted[index] * measured[index + 1],
    ];
    const [size, angle] = [
      2 * Math.hypot(...product),
      Math.atan2(product[1], product[0]) + rate * (lower - point[unknown]),
    ];
    // cos(a + nθ) by Chebyshev's recurrence.
    const twice = 2 * Math.cos(rate * step);
    let before = size * Math.cos(angle - rate * step);
    let here = size * Math.cos(angle);
    for (let at = 0; at <= steps; at++) {
      squares[at] -= here;
      const next = twice * here - before;
      before = here;
      here = next;
    }
  });
  return [...squares]
    .flatMap((square, at) => {
      const [left, right] = [squares[at - 1] ?? Infinity, squares[at + 1] ?? Infinity];
      if (square > left || square > right) return [];
      const bend = left + right - 2 * square;
      const offset = bend > 0 && bend < Infinity ? (left - right) / (2 * bend) : 0;
      const least = offset === 0 ? square : square - (bend * offset ** 2) / 2;
      return {
        coordinate: Math.min(upper, lower + (at + offset) * step),
        rmsError: Math.sqrt(Math.max(power + least, 0) / model.entries),
      };
    })
    .sort((a, b) => a.rmsError - b.rmsError);
}

/**
 * Each cable at its best length. The reflections come first, since a coupling would bend one cable to make up for the
 * other. The couplings then decide between lengths half a period apart.
 */
export function alignCables(
  model: PrototypeModel,
  start: readonly number[],
  cables: readonly Cable[],
): readonly number[] {
  const round = (from: readonly number[], entries: Entries): readonly number[] =>
    cables.reduce(
      (point, cable) => point.with(cable.unknown, scanCable(model, point, cable, entries)[0].coordinate),
      from,
    );
  return round(cables.length > 1 ? round(start, 'reflections') : start, 'all');
}
