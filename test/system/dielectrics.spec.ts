import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SPEED_OF_LIGHT } from '#lib/core';
import { readTouchstone } from '#lib/network';
import { complex } from '#lib/numerics';
import { fixture, modalbench, modalbenchJson, ROOT, scratchFolder } from '../support/command-line.js';
import { DIPOLE, writeDesign } from '../support/designs.js';
import { eigenvalueOf, mieCoefficient } from '../support/spheres.js';

const example = (name: string) => join(ROOT, 'examples/dielectrics', name);
const resonancesOf = ({ modes }): number[] => modes.flatMap(({ resonances }) => resonances).sort((a, b) => a - b);
const worst = (found: number[], expected: number[]) =>
  Math.max(...expected.map((value, at) => Math.abs(found[at] / value - 1)));

describe('modes', () => {
  it('of the resonator of permittivity 38 are the five of other solvers, and no others', async () => {
    const { dra_384: sameMesh, published } = JSON.parse(
      readFileSync(fixture('solver/expected.json'), 'utf8'),
    ).dra38ResonancesGHz;
    const all = resonancesOf(await modalbenchJson(['modes', fixture('solver/dra-38.yaml')])).map(
      (hertz) => hertz / 1e9,
    );
    // The hybrid modes of a cylinder come in pairs.
    const distinct = all.filter((frequency, at) => at === 0 || frequency / all[at - 1] > 1.002);
    expect([distinct.length, all.length]).toEqual([5, 8]);
    expect(worst(distinct, sameMesh)).toBeLessThan(0.002);
    expect(worst(distinct, published)).toBeLessThan(0.007);
  });

  it("of the thesis's resonator include the four of its Table 9-1", async () => {
    const { modes } = await modalbenchJson(['modes', example('resonator.yaml')]);
    const found = resonancesOf({ modes });
    const nearest = [122e6, 88e6, 88e6, 117e6].map((wanted) => {
      found.sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
      return found.shift()!;
    });
    expect(worst(nearest, [122e6, 88e6, 88e6, 117e6])).toBeLessThan(0.04);
  });

  it('of a board are lowered by its casing, the second further than the first', async () => {
    const { modes } = await modalbenchJson(['modes', example('casing.yaml'), '--count', '2']);
    const shifts = [1.1056e9, 2.5708e9].map((bare, at) => bare - modes[at].resonances[0]);
    expect(shifts[0]).toBeGreaterThan(100e6);
    expect(shifts[1]).toBeGreaterThan(2 * shifts[0]);
  }, 300_000);

  it('in the symmetrised form resonate where the exact sphere does, with no reactive power there', async () => {
    const design = writeDesign(
      'units: mm\nfrequencies: { start: 2.34 GHz, stop: 2.42 GHz, points: 5 }\nmesh: { maxEdge: 5 }\ndielectrics: [{ sphere: { radius: 10 }, permittivity: 38 }]',
    );
    const out = scratchFolder();
    const symmetrised = await modalbenchJson(['modes', design, '--symmetrised', '--count', '20', '--out', out]);
    const material = { permittivity: complex(38), permeability: complex(1) };
    const exact = Array.from({ length: 81 }, (_, step) => 2.34e9 + 1e6 * step).reduce((best, frequency) => {
      const distance = (at: number) =>
        Math.abs(eigenvalueOf(mieCoefficient('TE', 1, (2 * Math.PI * at * 0.01) / SPEED_OF_LIGHT, material)));
      return distance(frequency) < distance(best) ? frequency : best;
    });
    const external = symmetrised.modes.filter(
      ({ resonances, efficiencies }) => resonances.length > 0 && Math.max(...efficiencies) > 0.5,
    );
    expect(worst(resonancesOf({ modes: external }), [exact, exact, exact])).toBeLessThan(0.005);
    for (const { reactivePowers } of external) expect(reactivePowers[0] * reactivePowers[4]).toBeLessThan(0);
    expect(readFileSync(join(out, 'modes.html'), 'utf8')).toContain('Reactive power');
  });
});

describe('a dipole in a lossy casing', () => {
  const cased = `${DIPOLE.replace('{ start: 0.8 GHz, stop: 1.6 GHz, points: 17 }', '{ start: 0.7 GHz, stop: 1.2 GHz, points: 21 }')}
dielectrics: [{ box: { centre: [0, 0, 0], size: [140, 20, 20] }, permittivity: 3, lossTangent: 0.05, maxEdge: 20 }]
ports: { P1: feed }
`;

  it('has the same S and efficiency by the fast sweep as point by point', async () => {
    const design = writeDesign(cased);
    const numbers = async (...flags: string[]): Promise<number[]> => {
      const out = scratchFolder();
      const { states } = await modalbenchJson(['simulate', design, '--out', out, ...flags]);
      const network = await readTouchstone(join(out, 'default.s1p'));
      return [
        ...network.s.flatMap((matrix) => Object.values(matrix.get(0, 0))),
        ...states.default.totalEfficiency.flat(),
      ];
    };
    const fast = await numbers();
    expect(fast).toHaveLength(63);
    expect(fast).toEqual((await numbers('--point-by-point')).map((value) => expect.closeTo(value, 4)));
  });

  it('is run on the virtual bench, and its report counts the dielectric loss', async () => {
    const design = writeDesign(cased);
    const plan = join(dirname(design), 'plan.yaml');
    writeFileSync(
      plan,
      'design: design.yaml\nsweep: { start: 0.7 GHz, stop: 1.2 GHz, points: 51 }\nbands: { low: { start: 0.9 GHz, stop: 0.95 GHz } }\n',
    );
    const { run } = await modalbenchJson(['run', plan, '--out', scratchFolder()]);
    const { status } = await modalbench(['compare', design, run, '--fit', '--out', run]);
    expect(status).toBe(0);
    expect(readFileSync(join(run, 'report.html'), 'utf8')).toMatch(/the dielectrics \d+\.\d %/);
  }, 300_000);
});
