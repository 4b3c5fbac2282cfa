import { formatQuantity } from '#lib/core';
import {
  entryName,
  interpolate,
  isPassive,
  PASSIVITY_TOLERANCE,
  traceOf,
  withinRange,
  type Network,
} from '#lib/network';
import { conjugate, magnitude, multiply, subtract, type Complex, type ComplexMatrix } from '#lib/numerics';
import { noiseOf } from '../dips.js';
import { decibels, describeStates, errorText, percent, type Finding } from '../findings.js';
import { undrivenPorts } from '../port-figures.js';
import { deadPortOf, type DeadPort } from './dead-ports.js';

/** One state's sweep, against real references. */
export interface CheckedSweep {
  readonly name: string;
  readonly network: Network;
  /** Later sweeps of the same state. */
  readonly repeats?: readonly Network[];
  /** What a model expects. A port that it shows as dead too is no fault, nor a part that is not reciprocal. */
  readonly expected?: () => Network;
}

/** In standard deviations. */
const NOISE_PEAK = 5;
/** With fewer, the trace's own course would pass for noise. */
const FEWEST_POINTS_FOR_NOISE = 40;
/** Of the rms difference between Sij and Sji: outright, and as a share of their size. */
const RECIPROCITY_TOLERANCE = { outright: 0.005, share: 0.05 };
/** Of the rms difference between two sweeps of a state. */
const DRIFT_TOLERANCE = 0.005;
/** By how much a model's |Sii| must dip below a dead port's. */
const EXPECTED_DIP = 0.15;

/** The faults that the data shows without a fit. */
export function checkSweeps(sweeps: readonly CheckedSweep[], portNames: readonly string[]): Finding[] {
  return [
    ...portNames.flatMap((name, port) => checkPort(sweeps, name, port)),
    ...checkPassivity(sweeps),
    ...checkReciprocity(sweeps),
    ...sweeps.flatMap(checkDrift),
  ];
}

function checkPort(sweeps: readonly CheckedSweep[], portName: string, port: number): Finding[] {
  const dead = sweeps.flatMap(({ name, network, expected }) => {
    const found = deadPortOf(network, port);
    const deepest =
      found &&
      expected &&
      traceOf(expected(), port, port).reduce((least, value) => Math.min(least, magnitude(value)), Infinity);
    return found && (deepest === undefined || deepest < Math.min(found.reflection, 1) - EXPECTED_DIP)
      ? [{ name, ...found, deepest }]
      : [];
  });
  if (dead.length === 0) return [];
  const [{ end, reflection, coupling, deepest }] = dead;
  const evidence = [
    `|${entryName(port, port)}| never falls below ${decibels(reflection)}`,
    ...(deepest === undefined ? [] : [`where the design reaches ${decibels(deepest)}`]),
    ...(sweeps[0].network.ports > 1 ? [`and its coupling is ${decibels(coupling)}`] : []),
  ];
  const caveat = deepest === undefined ? ' An antenna far from resonance throughout the sweep looks the same.' : '';
  const states = describeStates(
    dead.map(({ name }) => name),
    sweeps.length,
  );
  return [
    {
      kind: end === undefined ? 'dead port' : end === 'open' ? 'open port' : 'shorted port',
      severity: 'fault',
      text: `Port ${portName} is ${describeEnd(dead[0])} in ${states}: ${evidence.join(', ')}.${caveat}`,
      subjects: [portName],
    },
  ];
}

function describeEnd({ end, delay }: DeadPort): string {
  if (end === undefined) return 'not connected to an antenna (open or shorted)';
  const place =
    Math.abs(delay) < 10e-12 ? 'at' : `${formatQuantity(Math.abs(delay), 's', 2)} ${delay > 0 ? 'behind' : 'ahead of'}`;
  return `${end === 'open' ? 'open' : 'shorted'}, ${place} the reference plane,`;
}

function checkPassivity(sweeps: readonly CheckedSweep[]): Finding[] {
  let worst = { excess: PASSIVITY_TOLERANCE, frequency: 0 };
  const active = sweeps.filter(({ network }) => {
    const { s, frequencies } = network;
    if (s.every((matrix) => isPassive(matrix, PASSIVITY_TOLERANCE))) return false;
    const tolerance = PASSIVITY_TOLERANCE + excessOfNoise(network);
    const points = [...s.keys()].filter((point) => !isPassive(s[point], tolerance));
    for (const point of points)
      if (!isPassive(s[point], worst.excess)) worst = { excess: excessOf(s[point]), frequency: frequencies[point] };
    return points.length > 0;
  });
  if (active.length === 0) return [];
  const names = active.map(({ name }) => name);
  const evidence = `at ${formatQuantity(worst.frequency, 'Hz', 4)}, ${percent(worst.excess, 0)} more power comes back than was sent`;
  const text = `The data is not passive in ${describeStates(names, sweeps.length)}: ${evidence}, so check the calibration.`;
  return [{ kind: 'not passive', severity: 'fault', text, subjects: names }];
}

/** What noise can add to the returned power at the worst point of a sweep. */
function excessOfNoise(network: Network): number {
  if (network.s.length < FEWEST_POINTS_FOR_NOISE) return 0;
  const noises = Array.from({ length: network.ports }, (_, port) =>
    noiseOf(traceOf(network, port, port).map(magnitude)),
  );
  return (1 + NOISE_PEAK * Math.max(...noises)) ** 2 - 1;
}

/** The largest eigenvalue of SᴴS − I, by bisection. */
function excessOf(s: ComplexMatrix): number {
  let [low, high] = [0, s.data.reduce((sum, value) => sum + value ** 2, 0)];
  for (let step = 0; step < 30; step++) {
    if (isPassive(s, (low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return high;
}

/** The rms of a trace without its noise, which does not carry over from one point to the next. */
function steadyRms(trace: readonly Complex[]): number {
  if (trace.length < 2) return magnitude(trace[0]);
  const products = trace.slice(1).map((value, point) => multiply(value, conjugate(trace[point])));
  const sum = products.reduce((total, { re, im }) => ({ re: total.re + re, im: total.im + im }));
  const power = products.reduce((total, product) => total + magnitude(product), 0);
  // What chance leaves of the noise in that sum is taken off too.
  return Math.sqrt(
    Math.max(0, magnitude(sum) - (3 * power) / Math.sqrt(Math.max(products.length, 36))) / products.length,
  );
}

function plainRms(trace: readonly Complex[]): number {
  return Math.sqrt(trace.reduce((sum, value) => sum + magnitude(value) ** 2, 0) / trace.length);
}

function differenceOf(first: readonly Complex[], second: readonly Complex[]): Complex[] {
  return first.map((value, point) => subtract(value, second[point]));
}

function checkReciprocity(sweeps: readonly CheckedSweep[]): Finding[] {
  const asymmetry = (network: Network, row: number, column: number): Complex[] | undefined => {
    const ahead = traceOf(network, row, column);
    const difference = differenceOf(ahead, traceOf(network, column, row));
    return steadyRms(difference) > RECIPROCITY_TOLERANCE.outright + RECIPROCITY_TOLERANCE.share * plainRms(ahead)
      ? difference
      : undefined;
  };
  const found = sweeps.flatMap(({ name, network, expected }) => {
    const undriven = undrivenPorts(network);
    const driven = Array.from({ length: network.ports }, (_, port) => port).filter((port) => !undriven.includes(port));
    return driven.flatMap((row, at) =>
      driven.slice(0, at).flatMap((column) => {
        const difference = asymmetry(network, row, column);
        return difference && !(expected && asymmetry(expected(), row, column))
          ? [{ name, row, column, size: plainRms(difference) }]
          : [];
      }),
    );
  });
  if (found.length === 0) return [];
  const { row, column, size } = found.reduce((a, b) => (b.size > a.size ? b : a));
  const names = [...new Set(found.map(({ name }) => name))];
  const evidence = `${entryName(row, column)} and ${entryName(column, row)} differ by ${errorText(size)} rms`;
  const text = `The data is not reciprocal in ${describeStates(names, sweeps.length)}: ${evidence}, so check the calibration, and that the power drives no switch into compression.`;
  return [{ kind: 'not reciprocal', severity: 'fault', text, subjects: names }];
}

function checkDrift({ name, network, repeats = [] }: CheckedSweep): Finding[] {
  const changes = repeats.flatMap((repeat) => {
    const shared = network.frequencies.filter((frequency) =>
      withinRange(frequency, repeat.frequencies[0], repeat.frequencies[repeat.frequencies.length - 1]),
    );
    if (shared.length === 0) return [];
    const [before, after] = [interpolate(network, shared), interpolate(repeat, shared)];
    return Array.from({ length: network.ports ** 2 }, (_, entry) => {
      const [row, column] = [Math.floor(entry / network.ports), entry % network.ports];
      const [first, second] = [traceOf(before, row, column), traceOf(after, row, column)];
      const difference = differenceOf(first, second);
      const inSize = first.map((value, point) => ({ re: magnitude(value) - magnitude(second[point]), im: 0 }));
      return {
        entry: entryName(row, column),
        steady: steadyRms(difference),
        size: plainRms(difference),
        inSize: plainRms(inSize),
      };
    });
  });
  const worst = changes.toSorted((a, b) => b.steady - a.steady).at(0);
  if (worst === undefined || worst.steady <= DRIFT_TOLERANCE) return [];
  const cause = worst.inSize < 0.3 * worst.size ? ', nearly all of it in phase, as when a cable moves or warms' : '';
  const text = `State ${name} drifted between its sweeps: ${worst.entry} changed by ${errorText(worst.size)} rms${cause}.`;
  return [{ kind: 'drift', severity: 'fault', text, subjects: [name] }];
}
