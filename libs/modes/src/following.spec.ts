import { describe, expect, it } from 'vitest';
import { linearGrid } from '#lib/numerics';
import { byFarField } from './correlation.js';
import { followModes } from './following.js';
import { describeMode } from './quantities.js';

type Modes = (frequency: number) => { eigenvalue: number; field: number[] }[];

/** Each mode radiates a wave of its own. */
const apart =
  (...curves: ((frequency: number) => number)[]): Modes =>
  (frequency) =>
    curves.map((curve, mode) => ({
      eigenvalue: curve(frequency),
      field: curves.map((_, wave) => Number(wave === mode)),
    }));

/** Two lines that cross at 2.03, where they repel to a distance of `gap`. */
const repelling =
  (gap: number): Modes =>
  (frequency) => {
    const half = 0.2 * (frequency - 2.03);
    const angle = Math.atan2(gap / 2, half) / 2;
    return [
      { eigenvalue: 0.7 + Math.hypot(half, gap / 2), field: [Math.cos(angle), Math.sin(angle)] },
      { eigenvalue: 0.7 - Math.hypot(half, gap / 2), field: [-Math.sin(angle), Math.cos(angle)] },
    ];
  };

async function follow(
  modesAt: Modes,
  frequencies: number[],
  { count = 2, listed = Infinity, carry = true, halvings = 6 } = {},
) {
  const solve = async (at: readonly number[]) =>
    at.map((frequency) => {
      const modes = modesAt(frequency)
        .sort((a, b) => Math.abs(a.eigenvalue) - Math.abs(b.eigenvalue))
        .slice(0, listed);
      // A solver's signs are arbitrary.
      const modeFields = modes.map(({ field }) =>
        Float64Array.from(field, (value) => value * Math.sign(Math.sin(99 * frequency))),
      );
      return { eigenvalues: modes.map(({ eigenvalue }) => eigenvalue), modeFields };
    });
  const { sets, modes } = await followModes(frequencies, { count, correlate: byFarField, carry, halvings }, solve);
  return modes.map((mode) => describeMode(mode, frequencies, sets, carry));
}

it('follows modes through crossings, and as they enter and leave', async () => {
  const second = (f: number) => 7.1 - 2 * f;
  const modes = await follow(
    apart(
      (f) => f - 1.5,
      second,
      () => 3,
    ),
    linearGrid(1, 5, 5),
    { count: 1, listed: 2 },
  );
  expect(modes.map(({ eigenvalues }) => eigenvalues)).toEqual([
    [-0.5, 0.5, 1.5, 2.5, null],
    [null, null, second(3), second(4), second(5)],
  ]);
  expect(modes.map(({ resonances }) => resonances)).toEqual([[expect.closeTo(1.5, 6)], [expect.closeTo(3.55, 6)]]);
  expect(modes.flatMap(({ doubtfulLinks }) => doubtfulLinks)).toEqual([]);
});

it('assigns over all modes at once, where the best single link would be the wrong one', async () => {
  // Taking 0.8 first would leave the other mode 0.1.
  const before = [
    [1, 0, 0],
    [0, 1, 0],
  ];
  const after = [
    [0.8, 0.6, 0],
    [0.7, 0.1, 0.707],
  ];
  const modesAt: Modes = (f) => (f === 1 ? before : after).map((field, mode) => ({ eigenvalue: f + mode, field }));
  const modes = await follow(modesAt, [1, 2], { halvings: 0 });
  expect(modes.map(({ eigenvalues }) => eigenvalues)).toEqual([
    [1, 3],
    [2, 2],
  ]);
  expect(modes.map(({ doubtfulLinks }) => doubtfulLinks)).toEqual(
    [0.7, 0.6].map((correlation) => [{ between: [1, 2], correlation }]),
  );
});

describe('at an avoided crossing', () => {
  const grids = [3, 11, 401].map((points) => linearGrid(1, 3, points));
  const rises = ({ eigenvalues }: { eigenvalues: readonly (number | null)[] }) => eigenvalues.at(-1)! > 0.7;

  it('a narrow one is passed straight, with exact eigenvalues and the residual told', async () => {
    for (const grid of grids) expect((await follow(repelling(0.002), grid)).map(rises)).toEqual([true, false]);
    const [carried] = await follow(repelling(0.002), [1.5, 2, 2.015, 2.03, 2.045, 2.06]);
    expect(Math.abs(carried.eigenvalues[3]! - 0.7)).toBeCloseTo(0.001, 9);
    expect(carried.smoothEigenvalues![3]).toBeCloseTo(0.7, 3);
    expect(carried.residuals![3]).toBeCloseTo((0.001 / (1 + 0.7 ** 2)) * (180 / Math.PI), 3);
    expect(carried.residuals![0]).toBe(0);
  });

  it('a wide one turns the modes back, on every grid', async () => {
    for (const grid of grids) expect((await follow(repelling(0.04), grid)).map(rises)).toEqual([false, true]);
  });

  it('plain correlation that cannot resolve it says so', async () => {
    const modes = await follow(repelling(0.002), [1, 2.03, 3], { carry: false, halvings: 2 });
    expect(modes.map(({ doubtfulLinks }) => doubtfulLinks.length)).toEqual([2, 2]);
  });
});

describe('resonances', () => {
  it.each([2, 3, 11, 201])('are found with their Q from a grid of %i points', async (points) => {
    const [mode] = await follow(
      apart((f) => 40 * (f / 1.234 - (1.234 / f) ** 3)),
      linearGrid(0.5, 3, points),
    );
    expect(mode.resonances).toEqual([expect.closeTo(1.234, 4)]);
    expect(mode.resonanceQ[0] / 80).toBeCloseTo(1, 2);
  });

  it('do not include a pole', async () => {
    const [mode] = await follow(
      apart((f) => 1 / (2.1 - f)),
      linearGrid(1, 3, 9),
    );
    expect(mode.resonances).toEqual([]);
  });
});

it('gives Q along a trace only where the grid is fine enough for it', async () => {
  const modesAt = apart((f) => -(f ** -3));
  const [fine] = await follow(modesAt, linearGrid(1, 1.2, 21));
  fine.q.forEach((q, point) => expect(q! / (1.5 * (1 + point / 100) ** -3)).toBeCloseTo(1, 2));
  expect((await follow(modesAt, [0.2, 0.4, 0.6]))[0].q).toEqual([null, null, null]);
});
