import { describe, expect, it } from 'vitest';
import { conjugate, magnitude, multiply, polar, subtract, type Complex } from '#lib/numerics';
import type { SampledPattern } from '#lib/radiation';
import { designOf } from '../../../test/support/designs.js';
import { range, sampled, shortDipole, together } from '../../../test/support/patterns.js';
import { findModes, reconstructSources, solvePatterns, type Design } from './index.js';

const FREQUENCY = 2.4e9;
const START = 'units: mm\nfrequencies: [2.4 GHz]\nmesh: { maxEdge: 9, grading: false }\n';
/** Without any symmetry, and away from the origin. */
const BENT = `${START}conductors:
  - polygon: [[10, 0, 5], [90, 0, 5], [90, 45, 5], [10, 35, 5]]
  - polygon: [[90, 4, 5], [90, 8, 5], [90, 8, 30], [90, 4, 30]]
gaps:
  feed: { from: [90, 4, 9], to: [90, 8, 9], direction: [0, 0, 1] }
ports: { P1: feed }
`;
const GROUNDED = `${START}groundPlane: { z: -10 }
conductors:
  - polygon: [[20, 0, -10], [20, 4, -10], [20, 4, 10], [20, 0, 10]]
  - polygon: [[20, 0, 10], [60, 0, 10], [60, 4, 10], [20, 4, 10]]
gaps:
  feed: { from: [20, 0, -6], to: [20, 4, -6], direction: [0, 0, 1] }
ports: { P1: feed }
`;
const strip = (x: number, y: number, half = 5) =>
  `${START}conductors:\n  - polygon: [[${x - half}, ${y - 0.5}, 0], [${x + half}, ${y - 0.5}, 0], [${x + half}, ${y + 0.5}, 0], [${x - half}, ${y + 0.5}, 0]]\n`;

async function driven(text: string, step = 5) {
  const design = await designOf(text);
  const [samples] = (await solvePatterns(design, FREQUENCY, step)).of(new Map());
  const points = samples.map(({ direction: [theta, phi], ...field }) => ({ theta, phi, field }));
  const pattern: SampledPattern = { place: { file: 'pattern.csv' }, frequency: FREQUENCY, points, inVolts: true };
  return { design, pattern };
}

/** From (4.10), which takes the modal currents at the gap and no far field. */
async function directWeights(design: Design) {
  const { analysis } = await findModes(design, { count: 10 });
  return analysis.modes
    .map(({ eigenvalues: [eigenvalue], b }) => ({ eigenvalue: eigenvalue!, b: { re: b![0]![0], im: b![0]![1] } }))
    .sort((a, b) => Math.abs(a.eigenvalue) - Math.abs(b.eigenvalue));
}

const worst = (found: readonly Complex[], direct: { b: Complex }[]) =>
  Math.max(...direct.slice(0, 10).map(({ b }, mode) => magnitude(subtract(found[mode], b))));
const upTo = (pattern: SampledPattern, last: number) => ({
  ...pattern,
  points: pattern.points.filter(({ theta }) => theta <= last),
});

describe('the weights from a 5° pattern are those computed directly', () => {
  it.each([
    ['in free space', BENT, 180],
    ['over a ground plane', GROUNDED, 180],
    ['from the upper half alone', GROUNDED, 90],
  ])('%s', async (_, text, last) => {
    const { design, pattern } = await driven(text);
    const result = await reconstructSources(design, upTo(pattern, last), { warn: expect.unreachable });
    const direct = await directWeights(design);
    expect(direct.filter(({ b }) => magnitude(b) > 0.02).length).toBeGreaterThan(1);
    expect(worst(result.scalar.b, direct)).toBeLessThan(1e-4);
    expect(worst(result.matrix.b, direct)).toBeLessThan(1e-4);
    expect(result.matrix.budget).toBeCloseTo(1, 3);
    expect(result.budgetHolds).toBe(true);
  });

  it('but for a missing cap only by the matrix method', async () => {
    const { design, pattern } = await driven(BENT);
    const [capped, whole] = [
      await reconstructSources(design, upTo(pattern, 140)),
      await reconstructSources(design, pattern),
    ];
    const direct = await directWeights(design);
    expect(worst(capped.matrix.b, direct)).toBeLessThan(0.01);
    expect(worst(capped.scalar.b, direct)).toBeGreaterThan(0.03);
    expect(capped.power / whole.power).toBeCloseTo(1, 2);
    expect(capped.warnings).toEqual([expect.stringMatching(/θ from 0° to 140° only.*scalar method cannot/)]);
  });

  it('once the position and the sign of the phase are right, which the warning finds', async () => {
    const { design, pattern } = await driven(BENT);
    const position = [0.05, 0.0225, 0.0175] as const;
    const [k, radians] = [(2 * Math.PI * FREQUENCY) / 299792458, Math.PI / 180];
    const points = pattern.points.map(({ theta, phi, field }) => {
      const across = position[0] * Math.cos(phi * radians) + position[1] * Math.sin(phi * radians);
      const shift = polar(1, -k * (across * Math.sin(theta * radians) + position[2] * Math.cos(theta * radians)));
      return {
        theta,
        phi,
        field: { theta: conjugate(multiply(field!.theta, shift)), phi: conjugate(multiply(field!.phi, shift)) },
      };
    });
    const chamber = { ...pattern, points };
    const wrong = await reconstructSources(design, chamber);
    expect(wrong.budgetHolds).toBe(false);
    expect(wrong.warnings.join()).toMatch(
      /with --conjugate and with --position 50mm,22.5mm,17.5mm, the modes leave 0.0 %/,
    );
    const right = await reconstructSources(design, chamber, { position, conjugate: true });
    expect(worst(right.matrix.b, await directWeights(design))).toBeLessThan(1e-4);
  });
});

it("gives each of two short strips' even and odd modes its closed-form share of one dipole's field", async () => {
  const design = await designOf(strip(0, -15, 2) + strip(0, 15, 2).split('conductors:\n')[1]);
  const { matrix, power } = await reconstructSources(design, sampled(shortDipole([2, 0, 0], [0, 0.015, 0])), {
    count: 2,
  });
  const x = (2 * Math.PI * FREQUENCY * 0.03) / 299792458;
  const mutual = 1.5 * (Math.sin(x) / x + Math.cos(x) / x ** 2 - Math.sin(x) / x ** 3);
  expect(matrix.b.map(magnitude)).toEqual(
    [1 + mutual, 1 - mutual].map((part) => expect.closeTo(Math.sqrt(part / 2), 3)),
  );
  expect(power).toBeCloseTo(4, 9);
});

describe('the power budget', () => {
  it('shows a wrong simplified structure', async () => {
    const { pattern } = await driven(BENT);
    const result = await reconstructSources(await designOf(strip(50, 20, 40)), pattern);
    expect(Math.max(result.scalar.budget, result.matrix.budget)).toBeLessThan(0.8);
    expect(result.budgetHolds).toBe(false);
    expect(result.warnings.join()).toMatch(/power budget fails.*does not radiate as the antenna does/);
  });

  it('is not satisfied by modes that hardly radiate', async () => {
    const result = await reconstructSources(await designOf(strip(0, 0, 28)), sampled(shortDipole([0, 1, 0])), {
      count: 20,
    });
    expect(result.matrix.budget).toBeGreaterThan(0.95);
    expect(result.budgetHolds).toBe(false);
    expect(result.warnings.join()).toMatch(/met only with .* modes with \|λ\| above 100/);
  });

  it('tells too few modes from that', async () => {
    const { design, pattern } = await driven(BENT);
    const { warnings } = await reconstructSources(design, pattern, { count: 1 });
    const count = Number(/too few: --count (\d+)/.exec(warnings.join())![1]);
    expect((await reconstructSources(design, pattern, { count })).budgetHolds).toBe(true);
    expect((await reconstructSources(design, pattern, { count: count - 1 })).budgetHolds).toBe(false);
  });

  it('fails where a ground plane would hide much of the pattern', async () => {
    const source = together(shortDipole([0, 0, 1], [0.02, 0, 0]), shortDipole([0, 0, 1], [0.02, 0, -0.02]));
    const { budgetHolds, warnings } = await reconstructSources(await designOf(GROUNDED), sampled(source));
    expect(budgetHolds).toBe(false);
    expect(warnings.join()).toMatch(/% of the pattern's power goes below the horizon/);
  });
});

it('refuses a grid that is too coarse for the design or for the count of modes', async () => {
  const { design, pattern } = await driven(BENT, 60);
  await expect(reconstructSources(design, pattern)).rejects.toThrow(/Steps of 60° are too coarse .*ka = 2.\d+/);
  const coarse = sampled(shortDipole([1, 0, 0]), { thetas: range(0, 180, 45), phis: range(0, 315, 45) });
  await expect(reconstructSources(design, coarse, { count: 45 })).rejects.toThrow(
    /cannot tell 45 modes apart.*--count \d+/,
  );
});
