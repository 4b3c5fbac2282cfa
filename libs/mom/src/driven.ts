// Currents and voltages are complex columns; see complex-columns.ts.
import { RunError } from '#lib/core';
import {
  addProduct,
  columnOf,
  columnsOf,
  copyOf,
  divideByPivots,
  joinColumns,
  product,
  scaleColumn,
  solveBackward,
  solveForward,
  transposed,
  zeros,
  type Matrix,
} from '#lib/numerics';
import type { Decomposition } from './decomposition.js';
import type { System } from './system.js';

const PRECISION = 1e-11;
const MOST_STEPS = 300;

/** The currents of one volt at each terminal in turn. */
export function drivenCurrents({ excitation, metalLoss }: System, decomposition: Decomposition): Matrix {
  const lossless = solveWithoutMetalLoss(
    decomposition,
    joinColumns(excitation, zeros(excitation.rows, excitation.columns)),
  );
  if (metalLoss === undefined || excitation.columns === 0) return lossless;
  return solvePerturbed(lossless, (currents) => solveWithoutMetalLoss(decomposition, metalLoss(currents)));
}

/** With U = Jᵀ V/(λ + σ), each mode has the weight a = (λ + σ) U/(1 + jλ), and I = (X + σR)⁻¹ [(j + σ) Tᵀa − jV]. */
function solveWithoutMetalLoss(
  { shift, eigenvalues, amplitudes, factors, responses }: Decomposition,
  voltages: Matrix,
): Matrix {
  const count = voltages.columns / 2;
  const forward = solveForward(factors, voltages);
  const sources = product(transposed(amplitudes), product(transposed(responses), forward));
  for (let column = 0; column < count; column++) {
    const [real, imaginary] = [columnOf(sources, column), columnOf(sources, count + column)];
    eigenvalues.forEach((value, mode) => {
      const size = (value + shift) / (1 + value * value);
      const [re, im] = [size * (shift + value), size * (1 - shift * value)];
      [real[mode], imaginary[mode]] = [re * real[mode] - im * imaginary[mode], re * imaginary[mode] + im * real[mode]];
    });
  }
  const driven = divideByPivots(factors, joinColumns(columnsOf(forward, count), columnsOf(forward, 0, count)));
  for (let column = count; column < 2 * count; column++) scaleColumn(driven, column, -1);
  addProduct(driven, responses, product(amplitudes, sources));
  return solveBackward(factors, driven);
}

/** Solves x + perturb(x) = right, for each column apart, by generalised conjugate residuals. */
function solvePerturbed(right: Matrix, perturb: (x: Matrix) => Matrix): Matrix {
  const columns = Array.from({ length: right.columns / 2 }, (_, column) => column);
  const solution = zeros(right.rows, right.columns);
  const residual = copyOf(right);
  const goals = columns.map((column) => PRECISION ** 2 * innerProduct(right, right, column)[0]);
  const steps: { direction: Matrix; image: Matrix }[] = [];
  while (columns.some((column) => innerProduct(residual, residual, column)[0] > goals[column])) {
    if (steps.length === MOST_STEPS)
      throw new RunError('The currents on this resistive metal do not converge. Is its conductivity right?');
    const direction = copyOf(residual);
    const image = perturb(direction);
    for (const column of columns) {
      addMultiple(image, direction, column, [1, 0]);
      for (const earlier of steps) {
        const [re, im] = innerProduct(earlier.image, image, column);
        addMultiple(image, earlier.image, column, [-re, -im]);
        addMultiple(direction, earlier.direction, column, [-re, -im]);
      }
      const norm = Math.sqrt(innerProduct(image, image, column)[0]) || Infinity;
      for (const matrix of [image, direction])
        for (const part of [column, column + columns.length]) scaleColumn(matrix, part, 1 / norm);
      const [re, im] = innerProduct(image, residual, column);
      addMultiple(solution, direction, column, [re, im]);
      addMultiple(residual, image, column, [-re, -im]);
    }
    steps.push({ direction, image });
  }
  return solution;
}

function partsOf(matrix: Matrix, column: number): [Float64Array, Float64Array] {
  return [columnOf(matrix, column), columnOf(matrix, matrix.columns / 2 + column)];
}

/** xᴴ y */
function innerProduct(x: Matrix, y: Matrix, column: number): [number, number] {
  const [[a, b], [c, d]] = [partsOf(x, column), partsOf(y, column)];
  let [re, im] = [0, 0];
  for (let row = 0; row < a.length; row++) {
    re += a[row] * c[row] + b[row] * d[row];
    im += a[row] * d[row] - b[row] * c[row];
  }
  return [re, im];
}

/** y += factor x */
function addMultiple(y: Matrix, x: Matrix, column: number, [re, im]: readonly [number, number]): void {
  const [[a, b], [c, d]] = [partsOf(x, column), partsOf(y, column)];
  for (let row = 0; row < a.length; row++) {
    c[row] += re * a[row] - im * b[row];
    d[row] += re * b[row] + im * a[row];
  }
}
