import { compareMeasurement, type CompareOptions, type MeasuredState } from '#lib/comparison';
import { buildFieldModel, predictState, type Adjust, type Design, type Positions } from '#lib/design';
import { buildPrototype } from '#lib/emulator';
import { createNetwork, type Network } from '#lib/network';
import { ComplexMatrix, Random } from '#lib/numerics';

/** Two unlike dipoles on a coarse mesh. One has a tuner, and the other a switch between two networks. */
export const PAIR = `units: mm
frequencies: { start: 0.8 GHz, stop: 1.5 GHz, points: 71 }
mesh: { maxEdge: 6, grading: false }
conductors:
  - polygon: [[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]
  - polygon: [[-52, 39, 0], [52, 39, 0], [52, 41, 0], [-52, 41, 0]]
gaps:
  feed1: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] }
  feed2: { from: [0, 39, 0], to: [0, 41, 0], direction: [1, 0, 0] }
controls:
  band: [low, high]
  tuner: [t0, t1, t2, t3]
parameters:
  tuned: { by: tuner, values: { t0: 2 nH, t1: 5 nH, t2: 9 nH, t3: 14 nH } }
  delay1: { value: 300 ps, fit: [0 ps, 3 ns] }
  delay2: { value: 400 ps, fit: [0 ps, 3 ns] }
  stray: { value: 1 nH, fit: [0 nH, 4 nH] }
  q: { value: 30, fit: [5, 200] }
  off: { value: 150 fF, fit: [20 fF, 600 fF] }
circuit:
  cable1: { type: line, nodes: [p1, a1], delay: $delay1, loss: 0.2 dB }
  L1: { type: inductor, nodes: [a1, feed1], value: [$tuned, $stray], q: $q }
  C1: { type: capacitor, nodes: [a1, gnd], value: 1 pF }
  cable2: { type: line, nodes: [p2, a2], delay: $delay2, loss: 0.2 dB }
  SW: { type: switch, by: band, common: a2, throws: { low: b, high: c }, onResistance: 2 ohm, offCapacitance: $off }
  L2: { type: inductor, nodes: [b, feed2], value: 18 nH, q: 40 }
  C2: { type: capacitor, nodes: [c, feed2], value: 10 pF }
ports: { P1: p1, P2: p2 }
`;

export function mapScattering(
  network: Network,
  change: (s: ComplexMatrix, frequency: number) => ComplexMatrix,
): Network {
  return { ...network, s: network.s.map((s, point) => change(s, network.frequencies[point])) };
}

export function withNoise(network: Network, random: Random, deviation: number) {
  return mapScattering(
    network,
    ({ rows, data }) =>
      new ComplexMatrix(
        rows,
        rows,
        data.map((value) => value + deviation * random.normal()),
      ),
  );
}

function statesOf(design: Design, sweep: (positions: Positions) => Network): MeasuredState[] {
  return design.states.map(({ name, positions }) => ({
    name,
    file: name,
    origin: 'emulated',
    positions,
    network: sweep(positions),
    verdicts: [],
  }));
}

/** The virtual bench's prototype, swept without the instruments. `taken` gives the positions that its switches really go to. */
export async function sweepPrototype(design: Design, seed: number, taken = (positions: Positions) => positions) {
  const { frequencies } = design;
  const sweep = {
    start: frequencies[0],
    stop: frequencies[frequencies.length - 1],
    points: frequencies.length,
    ifBandwidth: 1e3,
    power: -10,
    averages: 1,
  };
  const prototype = await buildPrototype({ design, sweep }, seed);
  const random = new Random(seed);
  const states = statesOf(design, (positions) =>
    withNoise(createNetwork(frequencies, prototype.scattering(taken(positions), frequencies)), random, 2e-4),
  );
  return { states, truth: prototype.design };
}

/** The design exactly as it is written, with noise. */
export async function sweepDesign(design: Design, noise = 2e-4, adjust?: Adjust) {
  const [model, random] = [await buildFieldModel(design), new Random(1)];
  return statesOf(design, (positions) =>
    withNoise(predictState(design, model, positions, { adjust }).network, random, noise),
  );
}

export function compareStates(
  design: Design,
  states: readonly MeasuredState[],
  options: CompareOptions = { fit: true },
) {
  return compareMeasurement({ states, warnings: [] }, design, options);
}
