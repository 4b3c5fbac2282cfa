import { FREE_SPACE_IMPEDANCE, InputError } from '#lib/core';
import {
  columnOf,
  columnsOf,
  ComplexMatrix,
  entriesOf,
  joinColumns,
  multiply,
  product,
  rowsOf,
  SingularMatrixError,
  storeMatrix,
  transposed,
  type Complex,
  type Matrix,
} from '#lib/numerics';
import { wavePatterns } from '#lib/radiation';
import { complexColumns, overlapOf } from './complex-columns.js';
import { decompose } from './decomposition.js';
import { withCircuit } from './loading.js';
import { inModalBasis } from './modal-basis.js';
import { solveSystem, type PointSolution, type SolvedSystem } from './point-solution.js';
import { waveScales, type WaveShapes } from './spherical-waves.js';
import type { System } from './system.js';

/** A closer look at the modes of one frequency. It solves no new fields where there is a reduced model. */
export interface Probe {
  readonly modes: number;
  /** The `data` of a circuit's S-matrix, from the gaps and then its ports, which become the terminals. */
  readonly circuit?: Float64Array;
  /** Reduce the metal to this many of its modes first. */
  readonly basis?: number;
  /** Adds two last terminals, for the real and the imaginary part of its field: drive them with 1 and j. */
  readonly planeWave?: PlaneWave;
  /** Keep each mode's current. */
  readonly currents?: boolean;
}

export interface PlaneWave {
  /** Radians: where it comes from. */
  readonly theta: number;
  readonly phi: number;
  /** Radians from the θ direction toward φ. */
  readonly polarisation: number;
  /** Its amplitude in V/m at the centre of the extent, as `frameFactor` gives it, times the radius in metres. */
  readonly amplitude: Complex;
}

/** For the modes of a `PointSolution`, in its order and normalisation. */
export interface ModalDetail {
  /** What each mode loses in the circuit. With its far field, it makes a unit vector. */
  readonly dissipations: readonly Float64Array[];
  /** Jᵀ L J, modes × modes; empty for a perfect conductor. */
  readonly metalLoss: Float64Array;
  /** Each mode's current through each terminal. */
  readonly terminalCurrents: readonly Float64Array[];
  /** The `data` of modes × terminals: the weight that one volt gives each mode. */
  readonly weights: Float64Array;
  /** The `data` of the overlap of those weights over all modes, listed or not. */
  readonly carried: Float64Array;
  /** If asked for: J on the RWG functions, and R J. */
  readonly currents: readonly Float32Array[];
  readonly reactions: readonly Float32Array[];
  /** Of the symmetrised PMCHWT problem: (9.12) of the thesis, over the mode's real power. */
  readonly reactivePowers?: readonly number[];
}

/** One frequency's system, on the RWG functions or on the orthonormal `basis`. */
export interface Specimen {
  readonly system: System;
  readonly shapes: WaveShapes;
  readonly size: number;
  readonly basis?: Matrix;
}

/** `solved` is the specimen's own solution, if that is at hand. */
export function examine(specimen: Specimen, probe: Probe, solved?: SolvedSystem): PointSolution {
  const { size } = specimen;
  let { system, shapes } = specimen;
  const gaps = system.excitation.columns;
  if (probe.planeWave)
    system = {
      ...system,
      excitation: joinColumns(
        system.excitation,
        product(transposed(shapes.rows), incidentWaves(probe.planeWave, shapes, size)),
      ),
    };
  const modal =
    probe.basis === undefined
      ? undefined
      : inModalBasis(system, solved?.decomposition ?? decompose(system, probe.basis), probe.basis);
  if (modal) [system, shapes] = [modal.system, { ...shapes, rows: product(shapes.rows, modal.basis) }];
  const terminals = Math.sqrt((probe.circuit?.length ?? 0) / 2);
  const loaded = probe.circuit && withCircuit(system, new ComplexMatrix(terminals, terminals, probe.circuit), gaps);
  system = loaded?.system ?? system;
  if (solved === undefined || system !== specimen.system) solved = solveChanged(system, shapes, size, probe.modes);

  const { solution, decomposition, modeCurrents, drivenAmplitudes } = solved;
  const onMetal = rowsOf(modeCurrents, 0, shapes.rows.columns);
  const detail: ModalDetail = {
    dissipations: loaded ? columnsIn(product(loaded.dissipation, modeCurrents), Float64Array) : [],
    metalLoss: system.metalLoss
      ? entriesOf(product(transposed(modeCurrents), system.metalLoss(modeCurrents))).slice()
      : new Float64Array(0),
    terminalCurrents: columnsIn(product(transposed(system.excitation), modeCurrents), Float64Array),
    weights: complexColumns(
      product(transposed(columnsOf(decomposition.amplitudes, 0, modeCurrents.columns)), drivenAmplitudes),
    ).data,
    carried: overlapOf(drivenAmplitudes).data,
    ...(probe.currents
      ? onFunctions(specimen, modal ? product(modal.basis, onMetal) : onMetal)
      : { currents: [], reactions: [] }),
  };
  return { ...solution, detail };
}

function solveChanged(system: System, shapes: WaveShapes, size: number, modes: number): SolvedSystem {
  try {
    return solveSystem(system, shapes, size, { modes });
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(
      'With its ports shorted, the circuit has a current that nothing limits, so it has no modes. Give its parts some loss, or the basis more modes.',
    );
  }
}

function columnsIn<Values>(matrix: Matrix, Type: new (values: Float64Array) => Values): Values[] {
  return Array.from({ length: matrix.columns }, (_, column) => new Type(columnOf(matrix, column)));
}

function onFunctions(
  { system: { radiation }, basis }: Specimen,
  currents: Matrix,
): Pick<ModalDetail, 'currents' | 'reactions'> {
  const expand = (matrix: Matrix): Float32Array[] => columnsIn(basis ? product(basis, matrix) : matrix, Float32Array);
  return {
    currents: expand(currents),
    reactions: expand(product(transposed(radiation), product(radiation, currents))),
  };
}

/**
 * The real and imaginary weights of the shapes in ∫ f·E. By reciprocity that is 4πj/(kη) times the function's own far field
 * toward the source, along the polarisation.
 */
export function incidentWaves(
  { theta, phi, polarisation, amplitude }: PlaneWave,
  shapes: Omit<WaveShapes, 'rows'>,
  size: number,
): Matrix {
  const patterns = wavePatterns(shapes.degree, theta, phi);
  const scales = waveScales(shapes, size);
  const factor = multiply(amplitude, { re: 0, im: (4 * Math.PI) / (size * FREE_SPACE_IMPEDANCE) });
  const [cosine, sine] = [Math.cos(polarisation), Math.sin(polarisation)];
  const terms = Array.from(shapes.waves, (wave, row) => {
    const { theta, phi } = patterns[wave];
    return multiply(factor, {
      re: scales[row] * (cosine * theta.re + sine * phi.re),
      im: scales[row] * (cosine * theta.im + sine * phi.im),
    });
  });
  return storeMatrix(terms.length, 2, [...terms.map(({ re }) => re), ...terms.map(({ im }) => im)]);
}
