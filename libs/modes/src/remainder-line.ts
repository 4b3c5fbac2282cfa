import { wavenumberAt } from '#lib/core';
import { linearGrid } from '#lib/numerics';
import type { RemainderLine } from './results.js';

export interface Remainder {
  /** Hz */
  readonly frequencies: readonly number[];
  /** S, at each frequency. */
  readonly susceptances: readonly number[];
  /** Ω at each frequency: what lies in series between the terminal and the line. */
  readonly seriesReactances?: readonly number[];
}

type Line = Pick<RemainderLine, 'end' | 'impedance' | 'length'>;

const REFERENCE = 50;
/** Ω. A short line shows only its capacitance or inductance, and then ends on one of these. */
const IMPEDANCES = [10, 1000] as const;
const MOST_FITTED_POINTS = 100;
const STEPS = 40;

function susceptanceOf({ end, impedance, length }: Line, frequency: number, series: number = 0): number {
  const tangent = Math.tan(wavenumberAt(frequency) * length);
  return -1 / (series + (end === 'open' ? -impedance / tangent : impedance * tangent));
}

/**
 * The open or shorted line of at most ¾ λ that is nearest to the remainder (7.2 and 7.3 of the thesis). It is fitted in
 * the mean error of reflection phase, so that the line's resonances, where it is a poor model, count little.
 */
export function fitRemainderLine(
  { frequencies, susceptances, seriesReactances }: Remainder,
  impedance?: number,
): Omit<RemainderLine, 'terminal'> {
  const points = [...frequencies.keys()].filter(
    (point) => point % Math.ceil(frequencies.length / MOST_FITTED_POINTS) === 0,
  );
  const misfitOf = (line: Line): number => {
    const turns = points.map((point) => {
      const susceptance = susceptanceOf(line, frequencies[point], seriesReactances?.[point]);
      const turn = (Math.atan(REFERENCE * susceptance) - Math.atan(REFERENCE * susceptances[point])) / Math.PI;
      return Math.abs(turn - Math.round(turn));
    });
    return (360 * turns.reduce((sum, turn) => sum + turn)) / points.length;
  };
  const longest = (1.5 * Math.PI) / wavenumberAt(frequencies[frequencies.length - 1]);
  const [lowest, highest] = impedance === undefined ? IMPEDANCES : [impedance, impedance];

  const fits = (['open', 'shorted'] as const).map((end) => {
    const bestFor = (impedance: number): Line => ({
      end,
      impedance,
      length: deepestValley((length) => misfitOf({ end, impedance, length }), longest / 1e4, longest),
    });
    return bestFor(deepestValley((impedance) => misfitOf(bestFor(impedance)), lowest, highest));
  });
  const line = misfitOf(fits[0]) <= misfitOf(fits[1]) ? fits[0] : fits[1];
  return {
    ...line,
    misfit: misfitOf(line),
    susceptances: frequencies.map((frequency, point) => susceptanceOf(line, frequency, seriesReactances?.[point])),
  };
}

/** A logarithmic scan, since the misfit has many valleys, then halving steps in the deepest. */
function deepestValley(cost: (x: number) => number, low: number, high: number): number {
  if (low === high) return low;
  type Trial = { x: number; cost: number };
  const trial = (x: number): Trial => ({ x, cost: cost(x) });
  const least = (trials: readonly Trial[]): Trial => trials.reduce((a, b) => (b.cost < a.cost ? b : a));
  let best = least(linearGrid(Math.log(low), Math.log(high), STEPS + 1).map((exponent) => trial(Math.exp(exponent))));
  for (let factor = (high / low) ** (0.5 / STEPS); factor > 1 + 1e-4; factor = Math.sqrt(factor)) {
    best = least([best, trial(Math.max(low, best.x / factor)), trial(Math.min(high, best.x * factor))]);
  }
  return best.x;
}
