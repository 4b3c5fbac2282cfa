// All that is asked of a structure with bodies follows from its currents under each incident wave and each gap's voltage.
// A `source` is a complex column of amplitudes for those.
import {
  columnOf,
  columnsOf,
  complex,
  complexProduct,
  copyOf,
  divide,
  identity,
  joinColumns,
  partsOfColumns,
  product,
  rowsOf,
  squaredMagnitude,
  transposed,
  zeros,
} from '#lib/numerics';
import type { Complex, Matrix } from '#lib/numerics';
import { complexColumns, overlapOf, someColumns } from '../complex-columns.js';
import { incidentWaves, type ModalDetail, type Probe } from '../examination.js';
import { leadingSign, wholeFamilies, type PointSolution, type Wanted } from '../point-solution.js';
import { expansionOf, waveScales, type WaveShapes } from '../spherical-waves.js';
import { withCircuit, withPlaneWave, type Network } from './network.js';
import { transitionModes, type TransitionModes } from './transition-modes.js';

export interface Responses {
  readonly size: number;
  readonly shapes: Omit<WaveShapes, 'rows'>;
  /** [Fᵀ B]: what reads each wave's amplitude and each gap's current off the unknowns. */
  readonly observers: Matrix;
  /** Under each wave and each gap in turn. */
  readonly currents: Matrix;
  readonly lossless: boolean;
  /** Multiplies by the metal's resistance. */
  readonly metalLoss?: (currents: Matrix) => Matrix;
  /** From the unknowns to the RWG functions, if they are those of a reduced model. */
  readonly basis?: Matrix;
}

export interface Scattering {
  readonly solution: PointSolution;
  readonly modes: TransitionModes;
  /** For the first so many modes: the source under which each radiates its own far field. */
  readonly modeSources: (count: number) => Matrix;
  /** One volt at each terminal. */
  readonly terminalSources: Matrix;
}

export function solveScattering(responses: Responses, wanted: Wanted, probe?: Probe): Scattering {
  const { shapes, observers, currents } = responses;
  const waves = shapes.waves.length;
  let network: Network = {
    sources: joinColumns(identity(observers.columns), zeros(observers.columns, observers.columns)),
    readings: product(transposed(observers), currents),
  };
  if (probe?.circuit) network = withCircuit(network, waves, probe.circuit);
  if (probe?.planeWave)
    network = withPlaneWave(
      network,
      incidentWaves(probe.planeWave, shapes, responses.size),
      waveScales(shapes, responses.size),
    );

  const count = network.readings.rows;
  const [ofWaves, ofTerminals] = [
    [0, waves],
    [waves, count - waves],
  ].map(([first, length]) => ({
    sources: someColumns(network.sources, first, length),
    readings: someColumns(network.readings, first, length),
  }));
  const asked = probe?.modes ?? wanted.modes;
  const modes = transitionModes(partsOfColumns(rowsOf(ofWaves.readings, 0, waves)), asked);
  const eigenvalues = modes.eigenvalues.slice(0, wholeFamilies(modes.eigenvalues, asked));
  const modeFields = eigenvalues.map((_, mode) => {
    const field = columnOf(modes.fields, mode);
    const sign = leadingSign(field);
    field.set(field.map((value) => sign * value));
    return expansionOf(shapes, field);
  });
  const incident = (number: number): Matrix => dividedColumns(modes.fields, modes.responses.slice(0, number));
  const fields = rowsOf(ofTerminals.readings, 0, waves);
  const heatOf = (loss: (currents: Matrix) => Matrix): Float64Array => {
    const driven = complexProduct(partsOfColumns(currents), ofTerminals.sources);
    return overlapOf(driven, loss(driven)).data;
  };
  const solution: PointSolution = {
    admittance: complexColumns(copyOf(rowsOf(ofTerminals.readings, waves))).data,
    radiation: overlapOf(fields).data,
    metalLoss: responses.metalLoss && heatOf(responses.metalLoss),
    gapFields:
      wanted.gaps === 'fields'
        ? Array.from({ length: fields.columns }, (_, column) => expansionOf(shapes, columnOf(fields, column)))
        : [],
    eigenvalues,
    modeFields,
  };
  const modeSources = (number: number): Matrix => complexProduct(partsOfColumns(ofWaves.sources), incident(number));
  const scattering = { solution, modes, modeSources, terminalSources: ofTerminals.sources };
  if (probe === undefined) return scattering;
  const readings = complexProduct(partsOfColumns(ofWaves.readings), incident(eigenvalues.length));
  return { ...scattering, solution: { ...solution, detail: detailOf(responses, scattering, readings, fields, probe) } };
}

/** `readings` are under each mode's source, and `fields` under each terminal's. With loss a mode's current is its real part. */
function detailOf(
  { currents, basis, lossless }: Responses,
  { solution, modes, modeSources }: Scattering,
  readings: Matrix,
  fields: Matrix,
  probe: Probe,
): ModalDetail {
  const count = solution.eigenvalues.length;
  const columnsIn = (matrix: Matrix): Float64Array[] =>
    Array.from({ length: count }, (_, mode) => columnOf(matrix, mode).slice());
  const own = probe.currents
    ? columnsOf(complexProduct(partsOfColumns(currents), modeSources(count)), 0, count)
    : undefined;
  // What a mode takes from the wave that excites it, less what it radiates.
  const lossOf = (response: Complex): number => Math.max(0, response.re / squaredMagnitude(response) - 1);
  const losses = new Float64Array(lossless && probe.circuit === undefined ? 0 : count * count);
  for (let mode = 0; mode * (count + 1) < losses.length; mode++)
    losses[mode * (count + 1)] = lossOf(modes.responses[mode]);
  return {
    dissipations: [],
    metalLoss: losses,
    terminalCurrents: columnsIn(rowsOf(readings, fields.rows)),
    weights: complexColumns(product(transposed(columnsOf(modes.fields, 0, count)), fields)).data,
    carried: solution.radiation,
    currents: own ? columnsIn(basis ? product(basis, own) : own).map((column) => Float32Array.from(column)) : [],
    reactions: [],
  };
}

/** The first real columns, each over its complex divisor. */
function dividedColumns(real: Matrix, divisors: readonly Complex[]): Matrix {
  const result = zeros(real.rows, 2 * divisors.length);
  divisors.forEach((divisor, at) => {
    const { re, im } = divide(complex(1), divisor);
    [re, im].forEach((factor, part) =>
      columnOf(result, part * divisors.length + at).set(columnOf(real, at).map((value) => factor * value)),
    );
  });
  return result;
}
