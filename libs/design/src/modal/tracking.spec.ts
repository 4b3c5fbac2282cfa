import { describe, expect, it } from 'vitest';
import { linearGrid } from '#lib/numerics';
import type { ModalAnalysis } from '#lib/modes';
import { fixture } from '../../../../test/support/command-line.js';
import { designOf } from '../../../../test/support/designs.js';
import { reference } from '../../../../test/support/structures.js';
import { findModes, loadDesign, type ModalOptions } from '../index.js';

async function sweepPlate(mesh: string, points: number, options: ModalOptions = {}) {
  const file = JSON.stringify(fixture('solver', `${mesh}.msh`));
  const design = await designOf(
    `units: mm\nfrequencies: { start: 1G, stop: 5G, points: ${points} }\nconductors: [{ file: ${file} }]`,
  );
  return (await findModes(design, { count: 10, planeWave: { theta: 0, phi: 0, polarisation: 45 }, ...options }))
    .analysis;
}

/** Each mode's resonances, and its λ at every 500 MHz where it is among the ten strongest. */
function identities({ frequencies, modes }: ModalAnalysis) {
  const points = linearGrid(0, frequencies.length - 1, 9);
  const tenth = (point: number) =>
    modes.flatMap(({ eigenvalues }) => Math.abs(eigenvalues[point] ?? Infinity)).sort((a, b) => a - b)[9];
  return modes.map(({ name, eigenvalues, resonances }) => ({
    name,
    resonances: resonances.map((frequency) => (frequency / 1e9).toFixed(2)),
    eigenvalues: points.map((point) =>
      Math.abs(eigenvalues[point] ?? Infinity) <= tenth(point) ? eigenvalues[point]?.toPrecision(3) : null,
    ),
  }));
}

/** How far |b|² strays from the mean of its neighbours, within 100 MHz of the frequencies where the thesis saw spikes. */
function largestSpike({ frequencies, modes }: ModalAnalysis) {
  const near = [...frequencies.keys()].filter((point) =>
    [3.3e9, 3.9e9, 4.7e9].some((centre) => Math.abs(frequencies[point] - centre) < 1e8),
  );
  const spikes = modes.flatMap(({ b }) =>
    near.map((point) => {
      const [before, here, after] = b!
        .slice(point - 1, point + 2)
        .map((weight) => (weight ? Math.hypot(...weight) ** 2 : NaN));
      return Math.abs(here - (before + after) / 2) || 0;
    }),
  );
  return Math.max(...spikes);
}

describe('the plate', () => {
  it('has the same modes for 41, 201 and 801 points, each in one mirror class, and weights without spikes', async () => {
    const fine = await sweepPlate('plate_32x16', 801);
    for (const points of [41, 201])
      expect(identities(await sweepPlate('plate_32x16', points))).toEqual(identities(fine));
    expect(largestSpike(fine)).toBeLessThan(1e-3);
    expect(fine.modes.flatMap(({ doubtfulLinks }) => doubtfulLinks)).toEqual([]);

    // scuff-em's eigenvalues by class tell each trace's class, at every 250 MHz.
    const byClass = Object.entries<Record<string, number[]>>(reference.plate_32x16.firstFourByMirrorClassAndGHz);
    const classes = fine.modes.map(({ eigenvalues }) => {
      const seen = linearGrid(1, 5, 17).flatMap((gigahertz, step) => {
        const value = eigenvalues[50 * step] ?? NaN;
        const matches = byClass.filter(([, table]) =>
          table[gigahertz.toFixed(2)].some((known) => Math.abs(known - value) < 1e-4 * Math.max(1, Math.abs(known))),
        );
        return matches.length === 1 ? matches[0][0] : [];
      });
      return [...new Set(seen)];
    });
    expect(classes.map(({ length }) => length)).toEqual(classes.map(() => 1));
    const resonant = fine.modes.flatMap(({ resonances }, mode) =>
      resonances.map((frequency) => ({ frequency, mirror: classes[mode][0] })),
    );
    resonant.sort((a, b) => a.frequency - b.frequency);
    expect(resonant.map(({ mirror }) => mirror)).toEqual(reference.plate_32x16.mirrorClasses);
    [1.1, 2.55, 3, 3.3, 4.1].forEach((thesis, index) =>
      expect(Math.abs(resonant[index].frequency / thesis / 1e9 - 1)).toBeLessThan(0.025),
    );
  });

  it('needs orthogonalisation for that on a mesh without symmetry', async () => {
    const jittered = (points: number, options?: ModalOptions) => sweepPlate('plate_jitter_32x16', points, options);
    const carried = await jittered(201);
    expect(identities(await jittered(41))).toEqual(identities(carried));
    expect(largestSpike(carried)).toBeLessThan(0.01);
    const plain = await jittered(201, { tracking: 'far-field' });
    expect(largestSpike(plain)).toBeGreaterThan(0.1);
    expect(plain.modes.flatMap(({ doubtfulLinks }) => doubtfulLinks).length).toBeGreaterThan(0);
  });

  it.each(['far-field', 'surface-current', 'eigenvector'] as const)(
    'is tracked alike by %s correlation on a symmetric mesh',
    async (tracking) => {
      expect(identities(await sweepPlate('plate_32x16', 41, { tracking }))).toEqual(
        identities(await sweepPlate('plate_32x16', 41)),
      );
    },
  );
});

it('keeps the degenerate families of a sphere whole through a sweep', async () => {
  const design = await loadDesign(fixture('solver/sphere.yaml'));
  const frequencies = linearGrid(design.frequencies[0], design.frequencies[1], 21);
  const { modes } = (await findModes({ ...design, frequencies }, { count: 13 })).analysis;
  const families = [0, 3, 6, 11, 16].slice(1).map((end, index, ends) => modes.slice(ends[index - 1] ?? 0, end));
  expect(modes).toHaveLength(16);
  for (const family of families) {
    for (const { eigenvalues, doubtfulLinks } of family) {
      eigenvalues.forEach((value, point) => expect(value! / family[0].eigenvalues[point]!).toBeCloseTo(1, 3));
      expect(doubtfulLinks).toEqual([]);
    }
  }
});

it('follows the strongest modes of a tiny dipole, whose λ go as powers of ka, beside modes of λ = 1e35', async () => {
  const strip = '[[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]';
  const design = await designOf(`units: mm\nfrequencies: [10 MHz, 20 MHz]\nconductors: [{ polygon: ${strip} }]`);
  const { modes } = (await findModes(design, { count: 25 })).analysis;
  const powers = modes.slice(0, 5).map(({ eigenvalues: [low, high] }) => Math.log2(low! / high!));
  expect(powers).toEqual([3, 3, 3, 5, 5].map((power) => expect.closeTo(power, 2)));
  expect(modes.flatMap(({ doubtfulLinks }) => doubtfulLinks)).toEqual([]);
});
