import { columnOf, product, rowsOf, scaleColumn, transposed, type Matrix } from '#lib/numerics';
import { complexColumns, overlapOf } from './complex-columns.js';
import { decompose, modeCurrents, type Decomposition } from './decomposition.js';
import { drivenCurrents } from './driven.js';
import type { ModalDetail } from './examination.js';
import { expansionOf, waveScales, type WaveShapes } from './spherical-waves.js';
import type { System } from './system.js';

/** What is wanted at each frequency. */
export interface Wanted {
  /** How many modes, counted from the smallest |λ|. A degenerate family is never cut, so there may be more. */
  readonly modes: number;
  /** The gaps' admittance and radiation, or their far fields as well. Leave it out for a structure without gaps. */
  readonly gaps?: 'admittance' | 'fields';
  /** With bodies: the modes of the symmetrised PMCHWT matrix, not those of the transition matrix. */
  readonly symmetrised?: boolean;
}

/** The answer at one frequency, as plain data. Far fields are spherical-wave coefficients; see `farFieldsOf`. */
export interface PointSolution {
  /** The `data` of the field model's matrices. */
  readonly admittance: Float64Array;
  readonly radiation: Float64Array;
  readonly metalLoss?: Float64Array;
  /** For one volt at each gap: the real parts of all gaps, then the imaginary parts. Empty unless wanted. */
  readonly gapFields: readonly Float64Array[];
  /** By rising magnitude. Fewer than wanted if the mesh has no more modes that radiate. */
  readonly eigenvalues: readonly number[];
  /** Of modes with JᵀRJ = 1, which carry ½ W. Each has its largest coefficient positive. */
  readonly modeFields: readonly Float64Array[];
  /** Where the point had a probe. */
  readonly detail?: ModalDetail;
}

/** A solution, with what is still in the heap behind it. */
export interface SolvedSystem {
  readonly solution: PointSolution;
  readonly decomposition: Decomposition;
  readonly modeCurrents: Matrix;
  /** For one volt at each terminal: the real parts' columns, then the imaginary parts'. */
  readonly drivenCurrents: Matrix;
  /** T times those. */
  readonly drivenAmplitudes: Matrix;
}

/** Eigenvalues this close, beside max(|λ|, 1), count as one degenerate family. */
const FAMILY_WIDTH = 0.02;

/** Of a mode's radiated power: above what the rows left out of T can add. */
const ROUNDING_IN_A_FIELD = 1e-3;

export function sameFamily(a: number, b: number): boolean {
  return Math.abs(a - b) <= FAMILY_WIDTH * Math.max(1, Math.abs(a), Math.abs(b));
}

/** `count`, or as many more as leave no family cut. The eigenvalues go by rising magnitude. */
export function wholeFamilies(eigenvalues: readonly number[], count: number): number {
  let whole = Math.min(count, eigenvalues.length);
  // Near λ = 0 unrelated modes crowd, and chains of them would run on for ever.
  const most = Math.min(eigenvalues.length, 2 * count + 4);
  const joins = (mode: number): boolean =>
    eigenvalues.slice(0, whole).some((value) => sameFamily(value, eigenvalues[mode]));
  for (let mode = whole; mode < most; mode++) if (joins(mode)) whole = mode + 1;
  return whole;
}

/** `shapes` are on the system's own unknowns. */
export function solveSystem(system: System, shapes: WaveShapes, size: number, wanted: Wanted): SolvedSystem {
  const decomposition = decompose(system, wanted.modes);
  const eigenvalues = decomposition.eigenvalues.slice(0, wholeFamilies(decomposition.eigenvalues, wanted.modes));
  const currents = modeCurrents(decomposition, eigenvalues.length);
  const modeFields = withoutRounding(farFields(shapes, size, currents)).map((field, mode) => {
    const sign = leadingSign(field);
    for (const matrix of [currents, decomposition.amplitudes]) scaleColumn(matrix, mode, sign);
    return sign < 0 ? field.map((value) => -value) : field;
  });

  const driven = drivenCurrents(system, decomposition);
  const drivenAmplitudes = product(system.radiation, driven);
  const solution = {
    admittance: complexColumns(product(transposed(system.excitation), driven)).data,
    radiation: overlapOf(rowsOf(drivenAmplitudes, 0, drivenAmplitudes.rows - (system.circuitRows ?? 0))).data,
    gapFields: wanted.gaps === 'fields' ? farFields(shapes, size, driven) : [],
    eigenvalues,
    modeFields,
  };
  return { solution, decomposition, modeCurrents: currents, drivenCurrents: driven, drivenAmplitudes };
}

/**
 * A mode's current grows as √λ. Near λ = 1e30 λ₁ its rounding error radiates more than it does, in the patterns of the
 * stronger modes. No true mode's field is longer than 1, so one that is has those patterns taken out.
 */
function withoutRounding(fields: Float64Array[]): Float64Array[] {
  const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, at) => sum + value * b[at], 0);
  fields.forEach((field, mode) => {
    if (dot(field, field) <= 1 + ROUNDING_IN_A_FIELD) return;
    const stronger = fields.slice(0, mode);
    // Twice, since what one pass leaves is not small beside the remainder.
    for (const other of [...stronger, ...stronger]) {
      const share = dot(field, other) / dot(other, other);
      other.forEach((value, at) => (field[at] -= share * value));
    }
  });
  return fields;
}

/** Of the first coefficient that is about the largest: symmetry makes ties, which rounding must not decide. */
export function leadingSign(field: Float64Array): number {
  const largest = field.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return (field.find((value) => Math.abs(value) > 0.9 * largest) ?? 1) < 0 ? -1 : 1;
}

function farFields(shapes: WaveShapes, size: number, currents: Matrix): Float64Array[] {
  const scales = waveScales(shapes, size);
  const unscaled = product(shapes.rows, rowsOf(currents, 0, shapes.rows.columns));
  return Array.from({ length: currents.columns }, (_, column) =>
    expansionOf(
      shapes,
      columnOf(unscaled, column).map((value, row) => value * scales[row]),
    ),
  );
}
