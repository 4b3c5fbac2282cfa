import { entryName, type Network } from '#lib/network';
import { magnitude, squaredMagnitude } from '#lib/numerics';
import { coverageFault, isInside, type Band, type FrequencyRange } from './bands.js';

/** An upper limit on |Sii| (reflection) or on |Sij| with i ≠ j (coupling), in one band. */
export interface Limit {
  readonly quantity: 'reflection' | 'coupling';
  /** dB, such as −6. */
  readonly maximum: number;
  readonly band: string;
  /** Left out: every state. */
  readonly states?: readonly string[];
  /** Counted from 0. Coupling is judged between every two of them, in both directions. */
  readonly ports: readonly number[];
}

/** `unjudged` is never a pass: the data could not decide, or nothing was asked. */
export type Outcome = 'pass' | 'fail' | 'unjudged';

/** The highest level in a band. `row` and `column` count from 0. */
export interface WorstPoint {
  /** dB */
  readonly level: number;
  /** Hz */
  readonly frequency: number;
  readonly row: number;
  readonly column: number;
}

/** One limit, judged in one state. */
export interface Verdict {
  readonly band: string;
  readonly quantity: Limit['quantity'];
  /** dB */
  readonly maximum: number;
  readonly ports: readonly number[];
  readonly outcome: Outcome;
  /** Absent when unjudged. The margin is `maximum` − `worst.level`. */
  readonly worst?: WorstPoint;
  /** Why it is unjudged. */
  readonly reason?: string;
}

/** −400 dB. JSON cannot hold the level of an exact zero. */
const LEAST_MAGNITUDE = 1e-20;

/** −180 dB. Files in dB cannot hold a zero, and write a very low level instead. */
const FILLER = 1e-9;

function appliesTo(limit: Limit, state: string): boolean {
  return limit.states?.includes(state) ?? true;
}

/** A verdict for each limit that applies to the state, in the limits' order. */
export function judgeState(
  state: string,
  network: Network,
  bands: readonly Band[],
  limits: readonly Limit[],
): Verdict[] {
  return limits.filter((limit) => appliesTo(limit, state)).map((limit) => judgeLimit(network, bands, limit));
}

/** One failure fails the whole, and the whole passes only if there are outcomes and all pass. */
export function combineOutcomes(outcomes: readonly Outcome[]): Outcome {
  if (outcomes.includes('fail')) return 'fail';
  return outcomes.length > 0 && outcomes.every((outcome) => outcome === 'pass') ? 'pass' : 'unjudged';
}

function judgeLimit(network: Network, bands: readonly Band[], limit: Limit): Verdict {
  const { quantity, maximum, ports } = limit;
  const subject = { band: limit.band, quantity, maximum, ports };
  const unjudged = (reason: string): Verdict => ({ ...subject, outcome: 'unjudged', reason });

  const band = bands.find(({ name }) => name === limit.band);
  if (band === undefined) return unjudged('The band is not defined.');
  const fault = coverageFault(band, network.frequencies);
  if (fault !== undefined) return unjudged(fault);
  if (ports.some((port) => port >= network.ports)) return unjudged('The data lacks a port that the limit names.');

  const entries = ports.flatMap((row) =>
    ports.filter((column) => (row === column) === (quantity === 'reflection')).map((column) => ({ row, column })),
  );
  const candidates = entries.flatMap(({ row, column }) => {
    const magnitudes = network.s.map((matrix) => Math.sqrt(squaredMagnitude(matrix.get(row, column))));
    return band.ranges.map((range) => ({ ...highestIn(range, network.frequencies, magnitudes), row, column }));
  });
  if (candidates.length === 0) return unjudged('The limit applies to no S-parameter.');
  if (candidates.some(({ level }) => !Number.isFinite(level))) return unjudged('The data is not finite.');
  const worst = candidates.reduce((a, b) => (b.level > a.level ? b : a));
  // An analyser that drives one port fills the rest with zeros. They cannot pass, but what was measured can fail.
  const filler = entries.find(({ row, column }) =>
    network.s.every((matrix) => magnitude(matrix.get(row, column)) <= FILLER),
  );
  if (filler !== undefined && worst.level <= maximum) {
    return unjudged(`${entryName(filler.row, filler.column)} is zero throughout, so it was not measured.`);
  }
  return { ...subject, outcome: worst.level <= maximum ? 'pass' : 'fail', worst };
}

/**
 * Over the points inside the range, and over its two edges, where a match is usually worst. The edges interpolate the
 * magnitude: the chord between two complex values would dip where a cable turns the phase.
 */
function highestIn(
  range: FrequencyRange,
  frequencies: readonly number[],
  magnitudes: readonly number[],
): Pick<WorstPoint, 'level' | 'frequency'> {
  let highest = { size: -1, frequency: range.start };
  const consider = (size: number, frequency: number): void => {
    if (size > highest.size || Number.isNaN(size)) highest = { size, frequency };
  };
  frequencies.forEach((frequency, point) => {
    if (isInside(range, frequency)) consider(magnitudes[point], frequency);
    for (const edge of [range.start, range.stop]) {
      if (point === 0 || edge <= frequencies[point - 1] || edge >= frequency) continue;
      const fraction = (edge - frequencies[point - 1]) / (frequency - frequencies[point - 1]);
      consider(magnitudes[point - 1] + fraction * (magnitudes[point] - magnitudes[point - 1]), edge);
    }
  });
  return { level: 20 * Math.log10(Math.max(highest.size, LEAST_MAGNITUDE)), frequency: highest.frequency };
}
