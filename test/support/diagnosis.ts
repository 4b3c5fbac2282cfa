import type { MeasuredState } from '#lib/comparison';
import type { Positions } from '#lib/design';
import { designOf } from './designs.js';
import { compareStates, PAIR, sweepPrototype } from './prototypes.js';

export async function faultsOf(states: readonly MeasuredState[], fit = true) {
  const { findings } = await compareStates(await designOf(PAIR), states, { fit });
  return findings.filter(({ severity }) => severity === 'fault').map(({ text }) => text);
}

export const sweep = async (seed: number, taken?: (positions: Positions) => Positions, text = PAIR) =>
  (await sweepPrototype(await designOf(text), seed, taken)).states;
export const remapped = (control: string, map: Record<string, string>) => (positions: Positions) =>
  new Map(positions).set(control, map[positions.get(control) ?? ''] ?? positions.get(control));
