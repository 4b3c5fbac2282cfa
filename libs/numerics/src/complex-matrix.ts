import type { Complex } from './complex.js';

export class SingularMatrixError extends Error {
  override readonly name: string = 'SingularMatrixError';
}

/** A small dense complex matrix, for ports and gaps. `data` holds re, im pairs, row by row. */
export class ComplexMatrix {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array = new Float64Array(2 * rows * columns),
  ) {}

  static from(rows: number, columns: number, entry: (row: number, column: number) => Complex): ComplexMatrix {
    const matrix = new ComplexMatrix(rows, columns);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) matrix.set(row, column, entry(row, column));
    }
    return matrix;
  }

  static identity(size: number): ComplexMatrix {
    return ComplexMatrix.from(size, size, (row, column) => ({ re: row === column ? 1 : 0, im: 0 }));
  }

  get(row: number, column: number): Complex {
    const at = 2 * (row * this.columns + column);
    return { re: this.data[at], im: this.data[at + 1] };
  }

  set(row: number, column: number, value: Complex): void {
    const at = 2 * (row * this.columns + column);
    this.data[at] = value.re;
    this.data[at + 1] = value.im;
  }

  plus(other: ComplexMatrix): ComplexMatrix {
    return new ComplexMatrix(
      this.rows,
      this.columns,
      this.data.map((value, at) => value + other.data[at]),
    );
  }

  minus(other: ComplexMatrix): ComplexMatrix {
    return new ComplexMatrix(
      this.rows,
      this.columns,
      this.data.map((value, at) => value - other.data[at]),
    );
  }

  times(other: ComplexMatrix): ComplexMatrix {
    if (this.columns !== other.rows)
      throw new RangeError(`Cannot multiply ${this.columns} columns by ${other.rows} rows.`);
    const product = new ComplexMatrix(this.rows, other.columns);
    for (let row = 0; row < this.rows; row++) {
      for (let inner = 0; inner < this.columns; inner++) {
        const at = 2 * (row * this.columns + inner);
        addRowMultiple(product, row, other, inner, this.data[at], this.data[at + 1]);
      }
    }
    return product;
  }

  transpose(): ComplexMatrix {
    return ComplexMatrix.from(this.columns, this.rows, (row, column) => this.get(column, row));
  }

  /** The conjugate transpose. */
  adjoint(): ComplexMatrix {
    const result = this.transpose();
    for (let at = 1; at < result.data.length; at += 2) result.data[at] = -result.data[at];
    return result;
  }

  /** `factor` · (A + Aᴴ)/2. Of an admittance, the part that takes power. */
  hermitianPart(factor: number = 1): ComplexMatrix {
    return new ComplexMatrix(
      this.rows,
      this.rows,
      this.plus(this.adjoint()).data.map((value) => (factor / 2) * value),
    );
  }

  /** X with `this` · X = `right`, by Gaussian elimination with partial pivoting. */
  solve(right: ComplexMatrix): ComplexMatrix {
    const size = this.rows;
    if (this.columns !== size || right.rows !== size) throw new RangeError('Only a square system can be solved.');
    const a = new ComplexMatrix(size, size, this.data.slice());
    const x = new ComplexMatrix(size, right.columns, right.data.slice());
    for (let step = 0; step < size; step++) {
      const pivotRow = largestInColumn(a, step);
      swapRows(a, step, pivotRow);
      swapRows(x, step, pivotRow);
      const { re, im } = a.get(step, step);
      const norm = re * re + im * im;
      if (!(norm > 0)) throw new SingularMatrixError('The matrix is singular.');
      scaleRow(a, step, re / norm, -im / norm);
      scaleRow(x, step, re / norm, -im / norm);
      for (let row = step + 1; row < size; row++) {
        const factor = a.get(row, step);
        addRowMultiple(a, row, a, step, -factor.re, -factor.im);
        addRowMultiple(x, row, x, step, -factor.re, -factor.im);
      }
    }
    for (let step = size - 1; step > 0; step--) {
      for (let row = 0; row < step; row++) {
        const factor = a.get(row, step);
        addRowMultiple(x, row, x, step, -factor.re, -factor.im);
      }
    }
    return x;
  }

  inverse(): ComplexMatrix {
    return this.solve(ComplexMatrix.identity(this.rows));
  }

  /** `[row][column]` as `[re, im]`, the form of JSON output. */
  toPairs(): [number, number][][] {
    return Array.from({ length: this.rows }, (_, row) =>
      Array.from({ length: this.columns }, (_, column): [number, number] => {
        const { re, im } = this.get(row, column);
        return [re, im];
      }),
    );
  }
}

function addRowMultiple(
  target: ComplexMatrix,
  row: number,
  source: ComplexMatrix,
  from: number,
  re: number,
  im: number,
): void {
  if (re === 0 && im === 0) return;
  const width = 2 * target.columns;
  for (let to = row * width, at = from * width, end = at + width; at < end; at += 2, to += 2) {
    target.data[to] += re * source.data[at] - im * source.data[at + 1];
    target.data[to + 1] += re * source.data[at + 1] + im * source.data[at];
  }
}

function scaleRow({ data, columns }: ComplexMatrix, row: number, re: number, im: number): void {
  for (let at = 2 * row * columns, end = at + 2 * columns; at < end; at += 2) {
    const real = data[at];
    data[at] = re * real - im * data[at + 1];
    data[at + 1] = re * data[at + 1] + im * real;
  }
}

function swapRows({ data, columns }: ComplexMatrix, first: number, second: number): void {
  if (first === second) return;
  for (let a = 2 * first * columns, b = 2 * second * columns, end = a + 2 * columns; a < end; a++, b++) {
    const kept = data[a];
    data[a] = data[b];
    data[b] = kept;
  }
}

function largestInColumn({ data, rows, columns }: ComplexMatrix, column: number): number {
  let best = column;
  let largest = -1;
  for (let row = column; row < rows; row++) {
    const at = 2 * (row * columns + column);
    const size = Math.abs(data[at]) + Math.abs(data[at + 1]);
    if (size > largest) [best, largest] = [row, size];
  }
  return best;
}
