import { describe, expect, it } from 'vitest';
import type { Comparison } from '#lib/comparison';
import { renormalise, type Network } from '#lib/network';
import { complex, ComplexMatrix } from '#lib/numerics';
import { renderReport } from '#lib/report';
import { designOf } from '../support/designs.js';
import { compareStates, mapScattering, sweepDesign } from '../support/prototypes.js';

/** Two like dipoles, so close that the coupling is as large as the reflections. */
const TWINS = `units: mm
frequencies: { start: 0.8 GHz, stop: 1.4 GHz, points: 31 }
mesh: { maxEdge: 8, grading: false }
conductors:
  - polygon: [[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]
  - polygon: [[-60, 29, 0], [60, 29, 0], [60, 31, 0], [-60, 31, 0]]
gaps:
  feed1: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] }
  feed2: { from: [0, 29, 0], to: [0, 31, 0], direction: [1, 0, 0] }
parameters:
  delay1: { value: 200 ps, fit: [0 ps, 600 ps] }
  delay2: { value: 210 ps, fit: [0 ps, 600 ps] }
circuit:
  cable1: { type: line, nodes: [p1, feed1], delay: $delay1 }
  cable2: { type: line, nodes: [p2, feed2], delay: $delay2 }
ports: { P1: p1, P2: p2 }
`;
const FIXED = TWINS.replace(/, fit: \[.*?\]/g, '');
const builtWith = (first: string, second: string) => FIXED.replace('200 ps', first).replace('210 ps', second);
const BUILT = builtWith('120 ps', '540 ps');

async function fitTo(design: string, built: string, change = (network: Network) => network) {
  const states = await sweepDesign(await designOf(built));
  return compareStates(
    await designOf(design),
    states.map((state) => ({ ...state, network: change(state.network) })),
  );
}

const textsOf = ({ findings }: Comparison, wanted: string) =>
  findings.filter(({ kind, severity }) => kind === wanted || severity === wanted).map(({ text }) => text);

describe('cables that the design lacks are named, and are no fault', () => {
  it.each([
    ['with no free parameter', FIXED, BUILT, [/P1 has 80 ps less cable/, /P2 has 330 ps more cable/]],
    ['beyond their ranges', TWINS, builtWith('2120 ps', '3540 ps'), [/P1 has .* ns more/, /P2 has .* ns more/]],
    [
      'with loss',
      TWINS,
      BUILT.replace('$delay2', '$delay2, loss: 0.5 dB, lossAt: 1.4 GHz'),
      [/P2 has 0\.(49|50) dB more/],
    ],
  ])('%s', async (_, design, built, notes) => {
    const comparison = await fitTo(design, built);
    expect(textsOf(comparison, 'fault')).toEqual([]);
    expect(textsOf(comparison, 'cable')).toEqual(notes.map((note) => expect.stringMatching(note)));
  });
});

it('takes no cable that is too long to find for swapped ports', async () => {
  const unlike = (text: string) => text.replace(/60(?=, (29|31))/g, '59');
  const comparison = await fitTo(unlike(FIXED), unlike(builtWith('12 ns', '14 ns')));
  expect(comparison.findings.map(({ kind }) => kind)).toEqual(['poor fit']);
  expect(renderReport(comparison)).toContain('fits too poorly to rule one out');
});

it('reaches both lengths of each cable where one point cannot tell them apart', async () => {
  const { fit } = await fitTo(TWINS, BUILT.replace(/frequencies: .*/, 'frequencies: [1.1 GHz]'));
  const halfPeriod = 1 / 2.2e9;
  [120e-12, 540e-12 - halfPeriod].forEach((shorter, cable) => {
    const { value, sigma, interval, rival } = fit!.parameters[cable];
    expect(Math.abs(rival! - value) / halfPeriod).toBeCloseTo(1, 2);
    expect([interval[0] < shorter, shorter + halfPeriod < interval[1], 2 * sigma > halfPeriod]).not.toContain(false);
  });
});

it('finds a cable by its velocity factor', async () => {
  const design = TWINS.replace('delay: $delay1', 'length: 300 mm, velocityFactor: $speed').replace(
    /delay1: .*/,
    'speed: { value: 0.95, fit: [0.3, 1] }',
  );
  const { fit } = await fitTo(design, builtWith('2 ns', '540 ps'));
  expect(fit!.parameters[0].value).toBeCloseTo(0.3 / (2e-9 * 299_792_458), 3);
});

describe('one-path data', () => {
  const onePath = (network: Network) =>
    mapScattering(network, (s) => ComplexMatrix.from(2, 2, (row, column) => (column ? complex(0) : s.get(row, 0))));

  it('fits well, and shows the far cable in S21', async () => {
    const { fit, findings } = await fitTo(TWINS, BUILT, onePath);
    expect([fit!.quality, findings]).toEqual(['good', []]);
    expect(1e12 * fit!.parameters[1].value).toBeCloseTo(540, 0);
  });

  it('is not renormalised with its zeros', async () => {
    await expect(fitTo(TWINS, BUILT, (network) => onePath(renormalise(network, 75)))).rejects.toThrow(
      /Port 2 was not driven, so the data cannot be renormalised from 75 Ω/,
    );
  });
});
