import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isPassive } from '#lib/network';
import { complex, ComplexMatrix, magnitude, squaredMagnitude, subtract } from '#lib/numerics';
import { divider, hybrid, line, phaseShifter, transformer } from './distributed.js';
import { GROUND, type Element } from './elements.js';
import { dissipationOf, scatteringOf, solveInterior } from './interior.js';
import { capacitor, inductor, resistor } from './lumped.js';

const GIGAHERTZ = 1e9;
const runs = { seed: Number(process.env.CIRCUIT_SEED ?? 1), numRuns: Number(process.env.CIRCUIT_RUNS ?? 2500) };

const node = fc.integer({ min: GROUND, max: 5 });
const pair = fc.tuple(node, node);
const four = fc.tuple(node, node, node, node);
/** Shorts, opens and half-wave lines come often. */
const size = fc.oneof(
  fc.constantFrom(0, 0.5),
  fc.integer({ min: 1, max: 3000 }).map((value) => value / 1000),
);

const lossless: fc.Arbitrary<Element> = fc.oneof(
  fc.tuple(pair, size).map(([ends, value]) => inductor(ends, { value: value * 1e-8 })),
  fc.tuple(pair, size).map(([ends, value]) => capacitor(ends, { value: value * 1e-12 })),
  fc.tuple(pair, size).map(([ends, value]) => line(ends, { impedance: 30, loss: 0, delay: value / GIGAHERTZ })),
  four.map((nodes) => hybrid(nodes, { impedance: 50, loss: 0 })),
  fc.tuple(pair, pair, size).map(([primary, secondary, ratio]) => transformer(primary, secondary, 0.5 + ratio)),
);
const lossy: fc.Arbitrary<Element> = fc.oneof(
  fc.tuple(pair, size, size).map(([ends, value, stray]) => resistor(ends, value ** 9, stray * 1e-9, stray * 1e-13)),
  fc.tuple(pair, size).map(([ends, value]) => inductor(ends, { value: value * 1e-8, q: 30, selfResonance: GIGAHERTZ })),
  fc.tuple(pair, size).map(([ends, value]) => capacitor(ends, { value: value * 1e-12, q: 90, qAt: 2e9 })),
  fc.tuple(pair, size).map(([ends, loss]) => line(ends, { impedance: 80, loss, lossAt: 2e9, delay: loss / GIGAHERTZ })),
  fc.tuple(pair, size).map(([ends, loss]) => phaseShifter(ends, { impedance: 50, loss }, 180 * loss)),
  fc.tuple(four, size).map(([nodes, loss]) => divider(nodes, { impedance: 75, loss })),
);

const antenna = ComplexMatrix.from(2, 2, (row, column) =>
  row === column ? complex(0.01, 0.02) : complex(0.004, -0.007),
);
const ports = [
  { node: 2, reference: 50 },
  { node: 3, reference: 20 },
];

/** `missing` is each port's power that neither leaves by a port nor goes into the antenna. */
function solve(elements: Element[]) {
  const [{ s, gapVoltages, waves }] = solveInterior({ nodes: 6, elements, ports }, [GIGAHERTZ], [antenna]);
  expect(magnitude(subtract(s.get(0, 1), s.get(1, 0)))).toBeLessThan(1e-7);
  const absorbed = gapVoltages.adjoint().times(antenna).times(gapVoltages);
  const missing = [0, 1].map(
    (port) => 1 - squaredMagnitude(s.get(0, port)) - squaredMagnitude(s.get(1, port)) - absorbed.get(port, port).re,
  );
  return { s, waves, missing };
}

it('keeps any lossless circuit reciprocal, with all its power at the ports or in the antenna', () => {
  const property = fc.property(fc.array(lossless, { minLength: 3, maxLength: 9 }), (elements) => {
    for (const power of solve(elements).missing) expect(power).toBeCloseTo(0, 7);
  });
  fc.assert(property, runs);
});

it('keeps any lossy circuit reciprocal and passive, with the missing power as heat in its parts', () => {
  const property = fc.property(fc.array(fc.oneof(lossless, lossy), { minLength: 3, maxLength: 9 }), (elements) => {
    const { s, waves, missing } = solve(elements);
    expect(isPassive(s, 1e-7)).toBe(true);
    const heats = elements.map((element, at) => dissipationOf(element, waves[at], GIGAHERTZ, 0));
    expect(Math.min(...heats.flat())).toBeGreaterThan(-1e-7);
    missing.forEach((power, port) => expect(heats.reduce((sum, heat) => sum + heat[port], 0)).toBeCloseTo(power, 6));
  });
  fc.assert(property, runs);
});

it('gives the reflection of a branch against any reference', () => {
  expect(scatteringOf(resistor([0, GROUND], 25), GIGAHERTZ, 0, 75).get(0, 0)).toEqual(complex(-0.5));
});
