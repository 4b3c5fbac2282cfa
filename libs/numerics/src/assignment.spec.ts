import { expect, it } from 'vitest';
import { bestAssignment } from './assignment.js';
import { Random } from './random.js';

function bestByTrial(gains: number[][], row = 0, taken: number[] = []): number {
  if (row === gains.length) return 0;
  const choices = gains[row].map((gain, column) =>
    taken.includes(column) ? 0 : gain + bestByTrial(gains, row + 1, [...taken, column]),
  );
  return Math.max(bestByTrial(gains, row + 1, taken), ...choices);
}

it.each([
  [5, 5],
  [3, 6],
  [6, 3],
])('matches exhaustive search on %i × %i gains', (rows, columns) => {
  const random = new Random(rows);
  for (let trial = 0; trial < 20; trial++) {
    const gains = Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.uniform()));
    const chosen = bestAssignment(gains);
    expect(new Set(chosen.filter((column) => column >= 0)).size).toBe(Math.min(rows, columns));
    expect(chosen.reduce((sum, column, row) => sum + (gains[row][column] ?? 0), 0)).toBeCloseTo(bestByTrial(gains), 12);
  }
});

it('refuses a gain that is not a number', () => {
  expect(() => bestAssignment([[NaN]])).toThrow(RangeError);
});
