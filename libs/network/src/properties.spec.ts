import fc from 'fast-check';
import { expect, it } from 'vitest';
import { complex, ComplexMatrix } from '#lib/numerics';
import {
  createNetwork,
  formatTouchstone,
  FREQUENCY_UNITS,
  fromScattering,
  isPassive,
  largestDifference,
  parseTouchstone,
  renormalise,
  toScattering,
  VALUE_FORMATS,
} from './index.js';

const SEEDED = { seed: 1, numRuns: 200 };
const resistance = fc.double({ min: 5, max: 500, noNaN: true });

/** Reciprocal and lossy: no row or column sums to 0.9. */
const networks = fc.integer({ min: 1, max: 6 }).chain((ports) => {
  const part = fc.double({ min: -0.6 / ports, max: 0.6 / ports, noNaN: true }).map((value) => value + 0);
  const matrix = fc.array(fc.tuple(part, part), { minLength: ports ** 2, maxLength: ports ** 2 });
  const points = fc.uniqueArray(fc.tuple(fc.integer({ min: 0, max: 2 ** 40 }), matrix), {
    minLength: 1,
    maxLength: 4,
    selector: ([frequency]) => frequency,
  });
  const references = fc.array(resistance, { minLength: ports, maxLength: ports });
  return fc.tuple(points, references, references).map(([found, own, others]) => {
    const sorted = found.toSorted(([a], [b]) => a - b);
    const matrices = (symmetric: boolean) =>
      sorted.map(([, entries]) =>
        ComplexMatrix.from(ports, ports, (i, j) =>
          complex(...entries[symmetric && i > j ? j * ports + i : i * ports + j]),
        ),
      );
    const frequencies = sorted.map(([frequency]) => frequency / 8);
    return {
      network: createNetwork(frequencies, matrices(false), own),
      reciprocal: createNetwork(frequencies, matrices(true), own),
      own,
      others,
    };
  });
});

it('any network comes back from Touchstone, whatever its comments', () => {
  const options = fc.record({
    parameter: fc.constantFrom(...(['S', 'Y', 'Z'] as const)),
    format: fc.constantFrom(...VALUE_FORMATS),
    unit: fc.constantFrom(...FREQUENCY_UNITS),
    comments: fc.array(fc.oneof(fc.string({ unit: 'binary' }), fc.constant('a\n# MHz\r1 2 3\u2028[End]'))),
  });
  const property = fc.property(networks, fc.boolean(), options, ({ network: drawn }, isUniform, form) => {
    const network = isUniform ? createNetwork(drawn.frequencies, drawn.s, drawn.references[0][0].re) : drawn;
    const copy = parseTouchstone(formatTouchstone(network, form), `a.s${network.ports}p`);
    expect([copy.frequencies, copy.references]).toEqual([network.frequencies, network.references]);
    const tolerance = form.parameter === 'S' && form.format === 'RI' ? 0 : 1e-12;
    copy.s.forEach((s, point) => expect(largestDifference(s, network.s[point])).toBeLessThanOrEqual(tolerance));
  });
  fc.assert(property, SEEDED);
});

it('Z and Y are inverses, and each kind of parameter leads back to S', () => {
  const property = fc.property(networks, ({ network: { s, ports }, own }) => {
    const product = fromScattering('Z', s[0], own).times(fromScattering('Y', s[0], own));
    expect(largestDifference(product, ComplexMatrix.identity(ports))).toBeLessThan(1e-12);
    for (const kind of ports === 2 ? (['Y', 'Z', 'H', 'G'] as const) : (['Y', 'Z'] as const))
      expect(largestDifference(toScattering(kind, fromScattering(kind, s[0], own), own), s[0])).toBeLessThan(1e-12);
  });
  fc.assert(property, SEEDED);
});

it('another reference leaves the impedances, reciprocity and passivity as they were', () => {
  const property = fc.property(networks, ({ reciprocal, own, others }) => {
    const [s] = renormalise(reciprocal, others).s;
    const impedances = fromScattering('Z', reciprocal.s[0], own);
    expect(largestDifference(fromScattering('Z', s, others), impedances)).toBeLessThan(1e-8);
    expect(largestDifference(s, s.transpose())).toBeLessThan(1e-12);
    expect(isPassive(s)).toBe(true);
  });
  fc.assert(property, SEEDED);
});
