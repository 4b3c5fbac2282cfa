// Complex columns are kept in a real matrix: all their real parts, then all their imaginary parts.
import {
  columnsOf,
  ComplexMatrix,
  entriesOf,
  joinColumns,
  product,
  storeMatrix,
  transposed,
  type Matrix,
} from '#lib/numerics';

export function complexColumns(matrix: Matrix): ComplexMatrix {
  const [entries, { rows }, columns] = [entriesOf(matrix), matrix, matrix.columns / 2];
  return ComplexMatrix.from(rows, columns, (row, column) => ({
    re: entries[column * rows + row],
    im: entries[(columns + column) * rows + row],
  }));
}

/** Aᴴ B, by default with B = A. */
export function overlapOf(amplitudes: Matrix, others: Matrix = amplitudes): ComplexMatrix {
  const count = amplitudes.columns / 2;
  const [ofReal, ofImaginary] = [0, count].map((first) =>
    complexColumns(product(transposed(columnsOf(amplitudes, first, count)), others)),
  );
  return ComplexMatrix.from(count, count, (row, column) => {
    const [a, b] = [ofReal.get(row, column), ofImaginary.get(row, column)];
    return { re: a.re + b.im, im: a.im - b.re };
  });
}

export function storeColumns({ rows, columns, data }: ComplexMatrix): Matrix {
  return storeMatrix(
    rows,
    2 * columns,
    data.map(
      (_, at) => data[2 * ((at % rows) * columns + (Math.floor(at / rows) % columns)) + Number(at >= rows * columns)],
    ),
  );
}

export function someColumns(columns: Matrix, first: number, count: number): Matrix {
  return joinColumns(columnsOf(columns, first, count), columnsOf(columns, columns.columns / 2 + first, count));
}
