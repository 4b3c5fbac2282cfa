import { allocate, doublesAt, scoped, storeDoubles, storeIntegers } from './heap.js';
import { kernels } from './kernels.js';

/** A view of a real matrix in the heap. It is plain data, so that it can be handed to another thread of the team. */
export interface Matrix {
  readonly address: number;
  readonly rows: number;
  readonly columns: number;
  /** Bytes; 8 unless the view is transposed. Only `addProduct` and `copyInto` read transposed views. */
  readonly rowStep: number;
  /** Bytes */
  readonly columnStep: number;
}

/** Of arbitrary content, and stored column by column. */
export function allocateMatrix(rows: number, columns: number): Matrix {
  return { address: allocate(8 * rows * columns), rows, columns, rowStep: 8, columnStep: 8 * rows };
}

export function zeros(rows: number, columns: number): Matrix {
  const matrix = allocateMatrix(rows, columns);
  entriesOf(matrix).fill(0);
  return matrix;
}

/** From entries listed column by column. */
export function storeMatrix(rows: number, columns: number, entries: ArrayLike<number>): Matrix {
  return { address: storeDoubles(entries), rows, columns, rowStep: 8, columnStep: 8 * rows };
}

/** The live entries, column by column, of a matrix that has no gaps between its columns. */
export function entriesOf({ address, rows, columns, rowStep, columnStep }: Matrix): Float64Array {
  if (rowStep !== 8 || (columns > 1 && columnStep !== 8 * rows)) throw new RangeError('The view is not contiguous.');
  return doublesAt(address, rows * columns);
}

export function columnOf(matrix: Matrix, column: number): Float64Array {
  return entriesOf(columnsOf(matrix, column, 1));
}

export function block(matrix: Matrix, top: number, left: number, rows: number, columns: number): Matrix {
  const { address, rowStep, columnStep } = matrix;
  return { address: address + top * rowStep + left * columnStep, rows, columns, rowStep, columnStep };
}

export function columnsOf(matrix: Matrix, first: number, count: number = matrix.columns - first): Matrix {
  return block(matrix, 0, first, matrix.rows, count);
}

export function rowsOf(matrix: Matrix, first: number, count: number = matrix.rows - first): Matrix {
  return block(matrix, first, 0, count, matrix.columns);
}

export function transposed({ address, rows, columns, rowStep, columnStep }: Matrix): Matrix {
  return { address, rows: columns, columns: rows, rowStep: columnStep, columnStep: rowStep };
}

export function copyInto(target: Matrix, source: Matrix): void {
  const { address, rowStep, columnStep, rows, columns } = source;
  kernels().copyMatrix(target.address, target.columnStep, address, rowStep, columnStep, rows, columns);
}

export function copyOf(source: Matrix): Matrix {
  const copy = allocateMatrix(source.rows, source.columns);
  copyInto(copy, source);
  return copy;
}

/** The matrices side by side. */
export function joinColumns(...parts: readonly Matrix[]): Matrix {
  const joined = allocateMatrix(
    parts[0].rows,
    parts.reduce((sum, part) => sum + part.columns, 0),
  );
  let left = 0;
  for (const part of parts) {
    copyInto(columnsOf(joined, left, part.columns), part);
    left += part.columns;
  }
  return joined;
}

/** Row i of the result is `factors[i]` times row `order[i]` of the source. */
export function gatherRows(source: Matrix, order: ArrayLike<number>, factors?: ArrayLike<number>): Matrix {
  const target = allocateMatrix(order.length, source.columns);
  scoped(() => {
    const scales = storeDoubles(factors ?? new Float64Array(order.length).fill(1));
    const { address, columnStep, rows, columns } = target;
    kernels().gatherRows(
      address,
      columnStep,
      source.address,
      source.columnStep,
      storeIntegers(order),
      scales,
      rows,
      columns,
    );
  });
  return target;
}

export function scaleColumn({ address, columnStep, rows }: Matrix, column: number, factor: number): void {
  const start = address + column * columnStep;
  kernels().copyScaled(start, start, factor, rows);
}

/** sum += factor × term */
export function addScaled(sum: Matrix, term: Matrix, factor: number): void {
  for (let column = 0; column < sum.columns; column++) {
    const [to, from] = [columnOf(sum, column), columnOf(term, column)];
    for (let row = 0; row < to.length; row++) to[row] += factor * from[row];
  }
}

export function columnNorms({ address, columnStep, rows, columns }: Matrix): number[] {
  return Array.from({ length: columns }, (_, column) => {
    const start = address + column * columnStep;
    return Math.sqrt(kernels().dot(start, start, rows));
  });
}

export function rowNorms({ address, columnStep, rows, columns }: Matrix): Float64Array {
  return scoped(() => {
    const sums = zeros(rows, 1);
    kernels().addRowSquares(sums.address, address, columnStep, rows, columns);
    return entriesOf(sums).map(Math.sqrt);
  });
}

/** Columns `first` to `end` of the lower triangle become those of A + Aᵀ. */
export function foldOntoLower(matrix: Matrix, first: number = 0, end: number = matrix.columns): void {
  kernels().foldOntoLower(matrix.address, matrix.columnStep, matrix.rows, first, end);
}

export function identity(size: number): Matrix {
  const matrix = zeros(size, size);
  const entries = entriesOf(matrix);
  for (let index = 0; index < size; index++) entries[index * (size + 1)] = 1;
  return matrix;
}
