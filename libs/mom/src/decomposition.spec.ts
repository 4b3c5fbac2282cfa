import { expect, it } from 'vitest';
import { complex, ComplexMatrix, copyInto, entriesOf, product, Random, storeMatrix, type Matrix } from '#lib/numerics';
import { complexColumns } from './complex-columns.js';
import { decompose } from './decomposition.js';
import { drivenCurrents } from './driven.js';

// X = Qᵀ diag(λ) Q and T = the first rows of Q, so the modes are known and one may sit exactly at resonance.
it.each([
  [0.3, 0],
  [1e-9, 0],
  [0, 0],
  [0.3, 0.01],
  [0, 50],
])('matches the complex solve with a mode at λ = %d and a loss of %d', (first, loss) => {
  const [size, rank, gaps] = [7, 4, 2];
  const random = new Random(3);
  const eigenvalues = [first, -2, 40, -900, 5, -3, 8];
  const q = Array.from({ length: size }, () => Array.from({ length: size }, () => random.normal()));
  const form = (weights: number[], i: number, j: number) =>
    weights.reduce((sum, weight, k) => sum + weight * q[k][i] * q[k][j], 0);
  const table = (rows: number, columns: number, entry: (i: number, j: number) => number) =>
    storeMatrix(
      rows,
      columns,
      Array.from({ length: rows * columns }, (_, at) => entry(at % rows, Math.floor(at / rows))),
    );
  const reactance = table(size, size, (i, j) => form(eigenvalues, i, j));
  const excitation = table(size, gaps, () => random.normal());

  const losses = eigenvalues.map(() => loss * random.uniform());
  const lossMatrix = table(size, size, (i, j) => form(losses, i, j));
  const system = {
    writeReactance: (target: Matrix) => copyInto(target, reactance),
    radiation: table(rank, size, (i, j) => q[i][j]),
    excitation,
    metalLoss: loss > 0 ? (currents: Matrix) => product(lossMatrix, currents) : undefined,
  };
  const decomposition = decompose(system, rank);
  decomposition.eigenvalues.forEach((value, mode) => expect(value).toBeCloseTo(eigenvalues[mode], 6));

  const impedance = ComplexMatrix.from(size, size, (i, j) =>
    complex(form([1, 1, 1, 1], i, j) + form(losses, i, j), form(eigenvalues, i, j)),
  );
  const expected = impedance.solve(
    ComplexMatrix.from(size, gaps, (i, j) => complex(entriesOf(excitation)[j * size + i])),
  );
  complexColumns(drivenCurrents(system, decomposition)).data.forEach((value, at) =>
    expect(value).toBeCloseTo(expected.data[at], 8),
  );
});
