import type { State } from '#lib/design';
import type { Pair } from '#lib/modes';
import { renormalise, type Network } from '#lib/network';
import type { NamedState, Sweep } from './api.js';

/** Six digits, which is more than a chart shows and half the text. */
export const rounded = (value: number): number => Number(value.toPrecision(6));

/** Of a network whose references are fixed resistances. */
export function sweepView({ frequencies, references, s }: Network): Sweep {
  return {
    frequencies,
    references: references[0].map(({ re }) => re),
    s: s.map((matrix) => matrix.toPairs().map((row) => row.map(([re, im]): Pair => [rounded(re), rounded(im)]))),
  };
}

/** Against 50 Ω, so that sweeps from anywhere can be overlaid. */
export function storedSweepView(network: Network): Sweep {
  return sweepView(renormalise(network, 50));
}

export function stateView({ name, positions }: State): NamedState {
  return { name, positions: Object.fromEntries(positions) };
}
