// A complex system of n unknowns is solved as a real one of 2n. Complex columns are kept in a real matrix: all their
// real parts, then all their imaginary parts.
import { scoped } from './heap.js';
import {
  addScaled,
  allocateMatrix,
  block,
  columnsOf,
  copyInto,
  copyOf,
  rowsOf,
  scaleColumn,
  transposed,
  zeros,
  type Matrix,
} from './matrix.js';
import { addProduct, product, symmetricProduct } from './product.js';
import {
  divideByPivots,
  factorSymmetric,
  solveBackward,
  solveForward,
  type SymmetricFactors,
} from './symmetric-factorisation.js';

export interface ComplexParts {
  readonly re: Matrix;
  readonly im: Matrix;
}

const MIRRORED_AT_ONCE = 64;

/** Copies the lower triangle onto the upper. */
export function mirrorLower(matrix: Matrix): void {
  for (let left = 0; left < matrix.rows; left += MIRRORED_AT_ONCE) {
    const width = Math.min(MIRRORED_AT_ONCE, matrix.rows - left);
    copyInto(block(matrix, 0, left, left, width), transposed(block(matrix, left, 0, width, left)));
    for (let column = left + 1; column < left + width; column++)
      copyInto(
        block(matrix, left, column, column - left, 1),
        transposed(block(matrix, column, left, 1, column - left)),
      );
  }
}

function solveWith(factors: SymmetricFactors, right: Matrix): Matrix {
  return solveBackward(factors, divideByPivots(factors, solveForward(factors, right)));
}

function negate(matrix: Matrix): Matrix {
  for (let column = 0; column < matrix.columns; column++) scaleColumn(matrix, column, -1);
  return matrix;
}

/** Calls `solve` with each column's imaginary part beneath its real part. */
function stacked(right: Matrix, solve: (right: Matrix) => Matrix): Matrix {
  const [size, count] = [right.rows, right.columns / 2];
  const solution = allocateMatrix(size, 2 * count);
  scoped(() => {
    const tall = allocateMatrix(2 * size, count);
    for (const part of [0, 1]) copyInto(rowsOf(tall, part * size, size), columnsOf(right, part * count, count));
    const solved = solve(tall);
    for (const part of [0, 1]) copyInto(columnsOf(solution, part * count, count), rowsOf(solved, part * size, size));
  });
  return solution;
}

/** (A + jB)⁻¹ right, for symmetric A and B whose lower triangles `write` gives. [[A, B], [B, −A]] is symmetric too. */
export function solveComplexSymmetric(write: (lower: ComplexParts) => void, right: Matrix): Matrix {
  const size = right.rows;
  return stacked(right, (tall) => {
    const matrix = allocateMatrix(2 * size, 2 * size);
    const [re, im, negative] = [
      block(matrix, 0, 0, size, size),
      block(matrix, size, 0, size, size),
      block(matrix, size, size, size, size),
    ];
    write({ re, im });
    mirrorLower(im);
    copyInto(negative, re);
    negate(negative);
    const solved = solveWith(factorSymmetric(matrix), tall);
    negate(rowsOf(solved, size));
    return solved;
  });
}

const REFINEMENTS = 2;

/** The same for any A and B, whose transposes `write` gives. It refines the solution of the normal equations. */
export function solveComplex(write: (transposes: ComplexParts) => void, right: Matrix): Matrix {
  const size = right.rows;
  return stacked(right, (tall) => {
    const transpose = allocateMatrix(2 * size, 2 * size);
    const [re, im] = [block(transpose, 0, 0, size, size), block(transpose, 0, size, size, size)];
    write({ re, im });
    copyInto(block(transpose, size, size, size, size), re);
    copyInto(block(transpose, size, 0, size, size), im);
    negate(block(transpose, size, 0, size, size));
    const factors = factorSymmetric(symmetricProduct(transpose, transposed(transpose)));
    const solution = zeros(tall.rows, tall.columns);
    for (let step = 0; step <= REFINEMENTS; step++) {
      scoped(() => {
        const residual = copyOf(tall);
        addProduct(residual, transposed(transpose), solution, -1);
        addScaled(solution, solveWith(factors, product(transpose, residual)), 1);
      });
    }
    return solution;
  });
}

/** (A + jB) times complex columns. */
export function complexProduct({ re, im }: ComplexParts, columns: Matrix): Matrix {
  const count = columns.columns / 2;
  const result = product(re, columns);
  addProduct(columnsOf(result, 0, count), im, columnsOf(columns, count), -1);
  addProduct(columnsOf(result, count), im, columnsOf(columns, 0, count));
  return result;
}

export function partsOfColumns(columns: Matrix): ComplexParts {
  return { re: columnsOf(columns, 0, columns.columns / 2), im: columnsOf(columns, columns.columns / 2) };
}
