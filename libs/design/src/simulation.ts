import { join } from 'node:path';
import { InputError, writeFileAtomically } from '#lib/core';
import type { FieldModel } from '#lib/mom';
import { formatTouchstone, touchstoneExtension, traceOf } from '#lib/network';
import { magnitude } from '#lib/numerics';
import type { Design } from './design.js';
import { DESIGN_LIMITS } from './limits.js';
import { predictState, type Prediction } from './prediction.js';

/** Where on the grid a port reflects least. */
export interface BestMatch {
  /** Hz */
  readonly frequency: number;
  /** |Sii| */
  readonly reflection: number;
  readonly totalEfficiency: number;
  /** If so, the true dip may lie outside the sweep. */
  readonly atEndOfSweep: boolean;
}

export interface SimulatedState extends Omit<Prediction, 'network'> {
  readonly file: string;
  /** For each port. */
  readonly bestMatch: readonly BestMatch[];
}

/** Refuses a simulation whose results, over all its variants, would not fit in memory. */
export function checkSimulationSize({ states, frequencies, ports, placeOf }: Design, variants: number = 1): void {
  const points = variants * states.length * frequencies.length;
  const most = Math.min(DESIGN_LIMITS.simulatedPoints, Math.floor(DESIGN_LIMITS.simulatedValues / ports.length ** 2));
  if (points <= most) return;
  const factors = `${variants > 1 ? `${variants} variants × ` : ''}${states.length} states × ${frequencies.length} points`;
  throw new InputError(
    `${factors} make ${points} results, and the limit for a ${ports.length}-port design is ${most}. ` +
      'Use fewer points, or list under "states" those that you need.',
    placeOf(['frequencies']),
  );
}

/** Predicts every state, and writes each to STATE.sNp in `folder`. */
export async function writeSimulation(
  design: Design,
  model: FieldModel,
  folder: string,
): Promise<Map<string, SimulatedState>> {
  checkSimulationSize(design);
  const states = new Map<string, SimulatedState>();
  for (const { name, positions } of design.states) {
    const prediction = predictState(design, model, positions);
    const { network, ...radiation } = prediction;
    const file = join(folder, `${name}${touchstoneExtension(network.ports)}`);
    const comments = [
      `Simulated by modalbench: design ${design.name}, state ${name}, ${model.unknowns} unknowns`,
      ...design.ports.map((port, index) => `Port[${index + 1}] = ${port.name}`),
    ];
    await writeFileAtomically(file, formatTouchstone({ ...network, comments }));
    states.set(name, { file, ...radiation, bestMatch: design.ports.map((_, port) => bestMatchOf(prediction, port)) });
  }
  return states;
}

function bestMatchOf({ network, totalEfficiency }: Prediction, port: number): BestMatch {
  const reflections = traceOf(network, port, port).map(magnitude);
  const point = reflections.reduce((best, value, index) => (value < reflections[best] ? index : best), 0);
  return {
    frequency: network.frequencies[point],
    reflection: reflections[point],
    totalEfficiency: totalEfficiency[point][port],
    atEndOfSweep: point === 0 || point === reflections.length - 1,
  };
}
