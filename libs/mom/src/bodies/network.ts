import { InputError } from '#lib/core';
import {
  block,
  columnOf,
  complex,
  ComplexMatrix,
  complexProduct,
  copyInto,
  copyOf,
  identity,
  joinColumns,
  partsOfColumns,
  product,
  rowsOf,
  SingularMatrixError,
  transposed,
  zeros,
} from '#lib/numerics';
import type { Complex, Matrix } from '#lib/numerics';
import { complexColumns, storeColumns } from '../complex-columns.js';
import { CIRCUIT_REFERENCE } from '../loading.js';

/** The structure as it is seen from outside, in complex columns. */
export interface Network {
  /** The source for each incident wave, and for one volt at each terminal. */
  readonly sources: Matrix;
  /** Under each of those: each wave's amplitude, then each terminal's current. */
  readonly readings: Matrix;
}

/** The circuit's ports replace the gaps: (I − S) [v; u] = z (I + S) [−i; p], with i = H [a; v], is solved for v and p. */
export function withCircuit({ readings }: Network, waves: number, circuit: Float64Array): Network {
  const [terminals, gaps] = [Math.sqrt(circuit.length / 2), readings.rows - waves];
  const [s, unit, zero] = [
    new ComplexMatrix(terminals, terminals, circuit),
    ComplexMatrix.identity(terminals),
    complex(0),
  ];
  const sum = new ComplexMatrix(
    terminals,
    terminals,
    unit.plus(s).data.map((value) => CIRCUIT_REFERENCE * value),
  );
  const ofGaps = complexColumns(copyOf(rowsOf(readings, waves)));
  const equations = (
    columns: number,
    voltage: (row: number, column: number) => Complex,
    current: (row: number, column: number) => Complex,
  ): ComplexMatrix =>
    unit
      .minus(s)
      .times(ComplexMatrix.from(terminals, columns, voltage))
      .plus(sum.times(ComplexMatrix.from(terminals, columns, current)));
  const given = waves + terminals - gaps;
  const onUnknowns = equations(
    terminals,
    (row, column) => complex(Number(row === column && row < gaps)),
    (row, column) => (row < gaps && column < gaps ? ofGaps.get(row, waves + column) : complex(-Number(row === column))),
  );
  const onGiven = equations(
    given,
    (row, column) => complex(Number(row >= gaps && row - gaps === column - waves)),
    (row, column) => (row < gaps && column < waves ? ofGaps.get(row, column) : zero),
  );
  let solved: ComplexMatrix;
  try {
    solved = onUnknowns.solve(new ComplexMatrix(terminals, given).minus(onGiven));
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(
      'With its ports shorted, the circuit has a current that nothing limits, so it has no modes. Give its parts some loss.',
    );
  }
  const sources = storeColumns(
    ComplexMatrix.from(waves + gaps, given, (row, column) =>
      row < waves ? complex(Number(row === column)) : solved.get(row - waves, column),
    ),
  );
  const loaded = zeros(given, 2 * given);
  copyInto(rowsOf(loaded, 0, waves), rowsOf(complexProduct(partsOfColumns(readings), sources), 0, waves));
  copyInto(rowsOf(loaded, waves), rowsOf(storeColumns(solved), gaps));
  return { sources, readings: loaded };
}

/** Two more terminals, for the real and the imaginary part of the wave. `terms` are its amplitudes times `scales`. */
export function withPlaneWave({ sources, readings }: Network, terms: Matrix, scales: Float64Array): Network {
  const count = readings.rows;
  const widening = joinColumns(identity(count), zeros(count, 2));
  for (const part of [0, 1])
    columnOf(widening, count + part).set(columnOf(terms, part).map((value, row) => value / scales[row]));
  const widened = (columns: Matrix): Matrix =>
    joinColumns(...[0, 1].map((part) => product(block(columns, 0, part * count, columns.rows, count), widening)));
  return { sources: widened(sources), readings: product(transposed(widening), widened(readings)) };
}
