import { defineTask, freeThreads, runTasks, splitRange } from '../parallel/team.js';
import { allocate, scoped, storeDoubles } from './heap.js';
import { kernels } from './kernels.js';
import { block, columnOf, columnsOf, copyOf, entriesOf, rowsOf, transposed, zeros, type Matrix } from './matrix.js';

/** Below this many multiplications, waking another thread costs more than it saves. */
const WORTH_SHARING = 2e6;

interface Product {
  readonly c: Matrix;
  readonly a: Matrix;
  readonly b: Matrix;
  readonly factor: number;
  readonly lowerOnly: boolean;
}

const multiply = defineTask('multiply', ({ c, a, b, factor, lowerOnly }: Product): void => {
  if (a.columns !== b.rows || c.rows !== a.rows || c.columns !== b.columns) throw new RangeError('The shapes differ.');
  scoped(() => {
    const scratch = allocate(8 * kernels().productScratchLength());
    // prettier-ignore
    kernels().addMatrixProduct(
      c.address, c.columnStep,
      a.address, a.rowStep, a.columnStep,
      b.address, b.rowStep, b.columnStep,
      c.rows, c.columns, a.columns, factor, lowerOnly, scratch,
    );
  });
});

function threadsFor(c: Matrix, a: Matrix): number {
  return Math.min(freeThreads(), Math.ceil((c.rows * c.columns * a.columns) / WORTH_SHARING));
}

/** C += factor A B */
export function addProduct(c: Matrix, a: Matrix, b: Matrix, factor: number = 1): void {
  const byRows = c.rows >= c.columns;
  const parts = splitRange(byRows ? c.rows : c.columns, threadsFor(c, a)).map(({ first, count }) =>
    byRows
      ? { c: rowsOf(c, first, count), a: rowsOf(a, first, count), b, factor, lowerOnly: false }
      : { c: columnsOf(c, first, count), a, b: columnsOf(b, first, count), factor, lowerOnly: false },
  );
  runTasks(multiply, parts);
}

/** The lower triangle of C += factor A B. Entries just above the diagonal are overwritten. */
export function addLowerProduct(c: Matrix, a: Matrix, b: Matrix, factor: number = 1): void {
  const threads = threadsFor(c, a);
  const size = c.rows;
  // Strips of equal area, cut between tiles.
  const edge = (part: number): number =>
    part === threads ? size : 4 * Math.floor((size * (1 - Math.sqrt(1 - part / threads))) / 4);
  const parts = Array.from({ length: threads }, (_, part) => {
    const left = edge(part);
    const width = edge(part + 1) - left;
    const strip = block(c, left, left, size - left, width);
    return { c: strip, a: rowsOf(a, left), b: columnsOf(b, left, width), factor, lowerOnly: true };
  });
  runTasks(multiply, parts);
}

export function product(a: Matrix, b: Matrix, factor: number = 1): Matrix {
  const c = zeros(a.rows, b.columns);
  addProduct(c, a, b, factor);
  return c;
}

/** A B where that is known to be symmetric, at half the cost. */
export function symmetricProduct(a: Matrix, b: Matrix): Matrix {
  const c = zeros(a.rows, b.columns);
  addLowerProduct(c, a, b);
  const entries = entriesOf(c);
  for (let column = 1; column < c.rows; column++) {
    for (let row = 0; row < column; row++) entries[column * c.rows + row] = entries[row * c.rows + column];
  }
  return c;
}

/** Σ weights[i] × (column i of `terms`), reshaped to `rows` rows. */
export function weightedSum(terms: Matrix, weights: readonly number[], rows: number): Matrix {
  const sum = zeros(rows, terms.rows / rows);
  scoped(() => {
    kernels().addColumns(
      sum.address,
      terms.address,
      terms.columnStep,
      storeDoubles(weights),
      8,
      1,
      terms.rows,
      terms.columns,
    );
  });
  return sum;
}

const PROJECTION_BLOCK = 128;

/** Vᵀ A V from the lower triangle of a symmetric A, as H + Hᵀ with H = Vᵀ (that triangle, its diagonal halved) V. */
export function projectSymmetric(lower: Matrix, basis: Matrix): Matrix {
  const size = basis.columns;
  const projected = zeros(size, size);
  scoped(() => {
    const image = zeros(lower.rows, size);
    for (let first = 0; first < lower.rows; first += PROJECTION_BLOCK) {
      const count = Math.min(PROJECTION_BLOCK, lower.rows - first);
      const below = first + count;
      const part = rowsOf(basis, first, count);
      scoped(() =>
        addProduct(rowsOf(image, first, count), halvedTriangle(block(lower, first, first, count, count)), part),
      );
      addProduct(rowsOf(image, below), block(lower, below, first, lower.rows - below, count), part);
    }
    const half = entriesOf(product(transposed(basis), image));
    const entries = entriesOf(projected);
    for (let column = 0; column < size; column++) {
      for (let row = 0; row < size; row++)
        entries[column * size + row] = half[column * size + row] + half[row * size + column];
    }
  });
  return projected;
}

function halvedTriangle(square: Matrix): Matrix {
  const triangle = copyOf(square);
  for (let column = 0; column < triangle.columns; column++) columnOf(triangle, column).fill(0, 0, column)[column] /= 2;
  return triangle;
}
