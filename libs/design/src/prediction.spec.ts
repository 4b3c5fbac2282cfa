import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readTouchstone } from '#lib/network';
import { ComplexMatrix, squaredMagnitude } from '#lib/numerics';
import { fixture } from '../../../test/support/command-line.js';
import { designOf, DIPOLE } from '../../../test/support/designs.js';
import { buildFieldModel, loadDesign, predictState, solvePatterns } from './index.js';

async function predict(text: string, others?: Record<string, string>) {
  const design = await designOf(text, others);
  const model = await buildFieldModel(design);
  return { design, model, states: design.states.map(({ positions }) => predictState(design, model, positions)) };
}

const PAIR = DIPOLE.replace(
  'gaps:',
  `  - polygon: [[-50, 20, 5], [55, 20, 5], [55, 22, 5], [-50, 22, 5]]
gaps:
  other: { from: [10, 20, 5], to: [10, 22, 5], direction: [1, 0, 0] }`,
);

describe('a lossless design', () => {
  const text = `${PAIR}
controls: { path: [a, b] }
circuit:
  H: { type: hybrid, nodes: [p1, p2, x, y] }
  S: { type: switch, by: path, common: x, throws: { a: u, b: v }, offCapacitance: 0.1 pF }
  L: { type: inductor, nodes: [u, feed], value: 9 nH, selfResonance: 5 GHz }
  C: { type: capacitor, nodes: [v, feed], value: 2 pF }
  T: { type: line, nodes: [y, z], impedance: 70, angle: 60, angleAt: 1 GHz }
  N: { type: transformer, nodes: [z, gnd, other, gnd], ratio: 0.8 }
ports: { P1: p1, P2: { node: p2, impedance: 75 } }`;

  it('conserves power, and has the ECC that its S-parameters give', async () => {
    for (const { network, totalEfficiency, radiationEfficiency, ecc } of (await predict(text)).states) {
      network.s.forEach((s, point) => {
        const kept = ComplexMatrix.identity(2).minus(s.adjoint().times(s));
        for (const port of [0, 1]) {
          expect(totalEfficiency[point][port]).toBeCloseTo(kept.get(port, port).re, 9);
          expect(radiationEfficiency[point][port]).toBeCloseTo(1, 8);
        }
        expect(ecc[point][0][1]).toBeCloseTo(
          squaredMagnitude(kept.get(0, 1)) / (kept.get(0, 0).re * kept.get(1, 1).re),
          8,
        );
      });
    }
  });

  it('has patterns whose mean gain is the total efficiency', async () => {
    const { design, states } = await predict(text);
    const patterns = (await solvePatterns(design, design.frequencies[8], 3)).of(design.states[1].positions);
    patterns.forEach((samples, port) => {
      const sum = samples.reduce(
        (total, { direction: [theta], realisedGain }) => total + realisedGain * Math.sin((theta * Math.PI) / 180),
        0,
      );
      expect((sum * (Math.PI / 60) ** 2) / (4 * Math.PI)).toBeCloseTo(states[1].totalEfficiency[8][port], 3);
    });
  });
});

it("gives a half-wave dipole its 2.15 dBi, with the phase of the design's origin", async () => {
  const raised = DIPOLE.replace(/, (-?1), 0\]/g, ', $1, 62.5]');
  const [level, above] = await Promise.all(
    [DIPOLE, raised].map(async (text) => {
      const { design, states } = await predict(`${text}ports: { P1: feed }`);
      const [zenith] = (await solvePatterns(design, 1.2e9, 90)).of(new Map())[0];
      expect(10 * Math.log10(zenith.realisedGain / states[0].totalEfficiency[8][0])).toBeCloseTo(2.15, 1);
      return zenith.theta;
    }),
  );
  // A quarter wavelength nearer leads by 90°.
  expect(above.re).toBeCloseTo(-level.im, 1);
  expect(above.im).toBeCloseTo(level.re, 1);
});

it('shares power between a series resistor and the antenna as their resistances', async () => {
  const { model, states } = await predict(
    `${DIPOLE}circuit: { R: { type: resistor, nodes: [p, feed], value: 30 } }\nports: { P1: p }`,
  );
  model.admittance.forEach((admittance, point) => {
    const { re } = admittance.inverse().get(0, 0);
    expect(states[0].radiationEfficiency[point][0]).toBeCloseTo(re / (re + 30), 9);
  });
});

it('takes a Touchstone part by state, in any reference and the right way round', async () => {
  const rows = (values: string) => `0.5 ${values}\n2 ${values}\n`;
  const { states } = await predict(
    `${DIPOLE}controls: { c: [series, isolator] }
circuit: { X: { type: touchstone, nodes: [p, feed], file: { by: c, values: { series: r.s2p, isolator: i.s2p } } } }
ports: { P1: p }`,
    {
      'r.s2p': `# GHz S RI R 75\n${rows('0.25 0 0.75 0 0.75 0 0.25 0')}`,
      'i.s2p': `# GHz S RI R 50\n${rows('0 0 1 0 0 0 0 0')}`,
    },
  );
  const [resistor] = (
    await predict(`${DIPOLE}circuit: { R: { type: resistor, nodes: [p, feed], value: 50 } }\nports: { P1: p }`)
  ).states;
  const [bare] = (await predict(`${DIPOLE}ports: { P1: feed }`)).states;
  resistor.network.s[5].data.forEach((value, at) => expect(states[0].network.s[5].data[at]).toBeCloseTo(value, 9));
  expect(squaredMagnitude(states[1].network.s[5].get(0, 0))).toBeLessThan(1e-18);
  expect(states[1].totalEfficiency[5][0]).toBeCloseTo(bare.totalEfficiency[5][0], 9);
});

it('claims no radiation efficiency or ECC for a port that is switched off', async () => {
  const { states } = await predict(`${PAIR}
controls: { c: [parked] }
circuit: { S: { type: switch, by: c, common: p, throws: { parked: null } } }
ports: { P1: p, P2: feed, P3: other }`);
  expect(states[0].totalEfficiency[0][0]).toBe(0);
  expect([states[0].radiationEfficiency[0][0], states[0].ecc[0][0][1]]).toEqual([NaN, NaN]);
  expect(states[0].ecc[0][1][2]).toBeGreaterThan(0);
});

it("agrees with nec2c on the tuned dipole pair, given the prototype's true values", async () => {
  const truth = JSON.parse(readFileSync(fixture('dipole-pair/measured/truth.json'), 'utf8'));
  const design = (await loadDesign(fixture('dipole-pair/design.yaml'))).withParameters(
    new Map(Object.entries<number>(truth.parameters)),
  );
  const model = await buildFieldModel(design);
  for (const { name, positions } of design.states) {
    const { network, totalEfficiency, ecc } = predictState(design, model, positions);
    const measured = await readTouchstone(fixture(`dipole-pair/measured/${name}.s2p`));
    const squares = network.s.flatMap((s, point) => [...s.minus(measured.s[point]).data].map((value) => value ** 2));
    expect(Math.sqrt(squares.reduce((a, b) => a + b) / (squares.length / 2))).toBeLessThan(0.03);
    for (const [frequency, expected] of Object.entries<Record<string, number>>(truth.port1[name])) {
      const point = design.frequencies.indexOf(Number(frequency));
      expect(Math.abs(totalEfficiency[point][0] - expected.totalEfficiency)).toBeLessThan(0.03);
      expect(Math.abs(ecc[point][0][1] - expected.ecc)).toBeLessThan(0.03);
    }
  }
});
