import { complex, ComplexMatrix, multiply, scale, subtract } from '#lib/numerics';

/** A calibrated analyser shows a passive device returning up to about this much more power than it was sent. */
export const PASSIVITY_TOLERANCE = 0.02;

/** I − SᴴS: waves a leave aᴴ (I − SᴴS) a of their power in the network. For real references. */
export function acceptedPowerMatrix(s: ComplexMatrix): ComplexMatrix {
  return ComplexMatrix.identity(s.rows).minus(s.adjoint().times(s));
}

/** Whether no excitation comes back with more than 1 + `tolerance` times its power. For real references. */
export function isPassive(s: ComplexMatrix, tolerance: number = 1e-9): boolean {
  // A Hermitian matrix is positive definite exactly when every pivot of its elimination is positive.
  const matrix = acceptedPowerMatrix(s);
  for (let port = 0; port < s.rows; port++) matrix.set(port, port, complex(matrix.get(port, port).re + tolerance));
  for (let step = 0; step < s.rows; step++) {
    const pivot = matrix.get(step, step).re;
    if (!(pivot > 0)) return false;
    for (let row = step + 1; row < s.rows; row++) {
      const factor = scale(matrix.get(row, step), 1 / pivot);
      for (let column = step + 1; column < s.rows; column++) {
        matrix.set(row, column, subtract(matrix.get(row, column), multiply(factor, matrix.get(step, column))));
      }
    }
  }
  return true;
}
