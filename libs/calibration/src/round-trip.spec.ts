import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createNetwork, largestDifference } from '#lib/network';
import { add, complex, ComplexMatrix, linearGrid, polar, Random } from '#lib/numerics';
import {
  applyCalibration,
  dataDefinition,
  formatCalibration,
  idealDefinition,
  joinTurnedSweeps,
  METHODS,
  parseCalibration,
  selectPorts,
  solveCalibration,
} from './index.js';

const GRID = linearGrid(1e9, 2e9, 5);
const ZERO = complex(0);
const diagonal = (values) => ComplexMatrix.from(values.length, values.length, (i, j) => (i === j ? values[i] : ZERO));
const network = (size, entry) =>
  createNetwork(
    GRID,
    GRID.map((_, point) => ComplexMatrix.from(size, size, (row, column) => entry(row, column, point))),
  );

/** An analyser whose errors change at random from point to point. Its readings follow from the waves, not from our terms. */
function drawLab(seed) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const any = (low, high) => polar(between(low, high), between(-Math.PI, Math.PI));
  const drawBox = () => ({ e00: any(0, 0.3), e11: any(0, 0.4), e01: any(0.1, 1), e10: any(0.1, 1), idle: any(0, 0.3) });
  const boxes = Array.from({ length: 9 }, () => GRID.map(drawBox));

  const measure = (ports, truth) => {
    const one = ComplexMatrix.identity(ports.length);
    const s = truth.s.map((device, point) => {
      const of = (term, but = -1) => diagonal(ports.map((port, at) => (at === but ? ZERO : boxes[port][point][term])));
      const inner = one.minus(device.times(of('e11'))).solve(device.times(of('e10')));
      const whole = of('e00').plus(of('e01').times(inner));
      // The ports that do not drive send back a part of what reaches them.
      const byDriven = ports.map((_, driven) => one.minus(whole.times(of('idle', driven))).solve(whole));
      return ComplexMatrix.from(ports.length, ports.length, (row, driven) => byDriven[driven].get(row, driven));
    });
    return createNetwork(GRID, s);
  };
  const standard = (kind, ports, truth, rest) => ({ kind, name: kind, ports, raw: measure(ports, truth), ...rest });
  const known = (kind, ports, truth) => standard(kind, ports, truth, { definition: dataDefinition(kind, truth) });
  /** Within 25° of a line with this phase at the first point, which grows with frequency. */
  const near = (size, radians) => GRID.map((f) => polar(size, (radians * f) / GRID[0] + between(-0.4, 0.4)));
  const twoPort = (transmission, mismatch) =>
    network(2, (row, column, point) => (row === column ? any(0, mismatch) : transmission[point]));

  return {
    measure,
    device: (size) => network(size, () => any(0, 1.2 / size)),
    reflections: (port) =>
      [-1, 1, 0, ...(random.uniform() < 0.3 ? [0.5] : [])].map((ideal) =>
        known(
          'reflection',
          [port],
          network(1, () => add(complex(0.9 * ideal), any(0, 0.1))),
        ),
      ),
    knownThru: (ports) =>
      known(
        'thru',
        ports,
        network(2, (row, column) => (row === column ? any(0, 0.2) : any(0.4, 0.8))),
      ),
    unknownThru: (ports) => {
      const lag = -between(0, 20);
      const estimate = twoPort(
        GRID.map((f) => polar(1, (lag * f) / GRID[0])),
        0,
      );
      const truth = twoPort(near(between(0.3, 0.8), lag), 0.2);
      return standard('thru', ports, truth, { definition: dataDefinition('estimate', estimate) });
    },
    trl: (ports) => {
      const sign = random.uniform() < 0.5 ? -1 : 1;
      const reflect = near(sign * between(0.6, 1), 0);
      const estimate = idealDefinition(sign < 0 ? 'short' : 'open');
      return [
        standard(
          'thru',
          ports,
          twoPort(
            GRID.map(() => complex(1)),
            0,
          ),
        ),
        standard('line', ports, twoPort(near(between(0.7, 1), -between(0.9, 1.15)), 0)),
        ...ports.map((port) =>
          standard(
            'reflect',
            [port],
            network(1, (_, __, point) => reflect[point]),
            { estimate },
          ),
        ),
      ];
    },
    switchTerm: (port) => ({
      ...{ kind: 'switch-term', name: 'switch', ports: [port] },
      raw: network(1, (_, __, point) => boxes[port][point].idle),
    }),
    /** Each port is joined to one of those before it. */
    pairs: (ports) => ports.slice(1).map((port, at) => [port, ports[Math.floor(between(0, at + 1))]]),
  };
}

const STANDARDS = {
  sol: (lab, ports) => ports.flatMap(lab.reflections),
  solt: (lab, ports) => [...ports.flatMap(lab.reflections), ...lab.pairs(ports).map(lab.knownThru)],
  'one-path': (lab, ports) => [...lab.reflections(ports[0]), lab.knownThru(ports)],
  'unknown-thru': (lab, ports) => [
    ...ports.flatMap(lab.reflections),
    ...lab.pairs(ports).map(lab.unknownThru),
    ...ports.map(lab.switchTerm),
  ],
  trl: (lab, ports) => [...lab.trl(ports), ...ports.map(lab.switchTerm)],
};
const PORT_COUNTS = { sol: [1, 1], solt: [2, 4], 'one-path': [2, 2], 'unknown-thru': [2, 4], trl: [2, 2] };

describe('a random device behind random error boxes comes back, through the stored file', () => {
  it.each(METHODS)('by %s', (method) => {
    const [minLength, maxLength] = PORT_COUNTS[method];
    const somePorts = fc.shuffledSubarray([1, 2, 3, 4, 5, 8], { minLength, maxLength });
    const property = fc.property(fc.noBias(fc.nat()), somePorts, (seed, ports) => {
      const lab = drawLab(seed);
      const solved = solveCalibration({ method, standards: STANDARDS[method](lab, ports), reference: 50 });
      const truth = lab.device(ports.length);
      let raw = lab.measure(ports, truth);
      if (method === 'one-path') raw = joinTurnedSweeps(raw, lab.measure(ports, selectPorts(truth, [1, 0])));
      const stored = parseCalibration(formatCalibration(solved), 'bench.json');
      const { s } = applyCalibration(stored, raw, ports, expect.unreachable);
      expect(Math.max(...s.map((matrix, point) => largestDifference(matrix, truth.s[point])))).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 40) });
  });
});
