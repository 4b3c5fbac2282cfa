// The thesis's eigenproblem (4.15), X W = λ R W, where R has the resistance of every region and not of free space alone.
// What a mode sends into a body's unbounded medium shows it to be internal. Loss is left out.
import { permeabilityOf, refractiveIndexOf } from '#lib/geometry';
import {
  allocateMatrix,
  columnOf,
  copyOf,
  dotProduct,
  joinColumns,
  product,
  scoped,
  transposed,
  zeros,
  type Matrix,
} from '#lib/numerics';
import { decompose, modeCurrents } from '../decomposition.js';
import { wholeFamilies, type PointSolution } from '../point-solution.js';
import { expansionOf, likelyDegree, type WaveShapes } from '../spherical-waves.js';
import { fillBodies } from './fill.js';
import type { BodyOperator } from './operator.js';
import { bodyShapes, radiationRows } from './waves.js';

/** Waves of a body that are this weak move λ by the square of it. */
const NEGLIGIBLE = 1e-3;

export function solveSymmetrised(given: BodyOperator, shapes: WaveShapes, size: number, modes: number): PointSolution {
  const regions = given.regions.map((region) => ({
    ...region,
    medium: { ...region.medium, conductivity: 0, lossTangent: 0, magneticLossTangent: 0 },
  }));
  const operator = { ...given, regions };
  const inner = regions.slice(1).map((region) => {
    const index = refractiveIndexOf(region.medium, 1).re;
    return radiationRows(
      bodyShapes(
        operator,
        region,
        index * size,
        likelyDegree(index * size, modes, NEGLIGIBLE),
        permeabilityOf(region.medium).re / index,
      ),
      index * size,
    );
  });
  const radiation = copyOf(transposed(joinColumns(...[radiationRows(shapes, size), ...inner].map(transposed))));
  const { unknowns } = operator;
  const writeReactance = (im: Matrix): void =>
    scoped(() => fillBodies({ re: allocateMatrix(unknowns, unknowns), im }, operator, size));
  const decomposition = decompose({ writeReactance, radiation, excitation: zeros(unknowns, 0) }, modes);
  const eigenvalues = decomposition.eigenvalues.slice(0, wholeFamilies(decomposition.eigenvalues, modes));
  const currents = modeCurrents(decomposition, eigenvalues.length);
  const reactions = product(transposed(radiation), product(radiation, currents));
  const functions = operator.reactance.surface.unknowns;

  const amplitudes = eigenvalues.map((_, mode) => columnOf(decomposition.amplitudes, mode));
  const modeFields = amplitudes.map((column) => expansionOf(shapes, column));
  // Interleaved, so that a wave keeps its place when the count of waves changes with frequency.
  const dissipations = amplitudes.map((column) => {
    const interleaved = new Float64Array(inner.length * Math.max(0, ...inner.map(({ rows }) => rows)));
    let first = shapes.waves.length;
    inner.forEach(({ rows }, region) =>
      column
        .subarray(first, (first += rows))
        .forEach((value, row) => (interleaved[row * inner.length + region] = value)),
    );
    return interleaved;
  });
  // (9.12): the magnetic current's part changes sign. X W = λ R W gives each part, and the two add up to λ.
  const reactivePowers = eigenvalues.map((eigenvalue, mode) => {
    const [current, reaction] = [columnOf(currents, mode), columnOf(reactions, mode)];
    return eigenvalue * (2 * dotProduct(current.subarray(0, functions), reaction) - 1);
  });
  const none = new Float64Array(0);
  const onFunctions = eigenvalues.map((_, mode) => Float32Array.from(columnOf(currents, mode)));
  const detail = {
    dissipations,
    reactivePowers,
    metalLoss: none,
    terminalCurrents: [],
    weights: none,
    carried: none,
    currents: onFunctions,
    reactions: [],
  };
  return { admittance: none, radiation: none, gapFields: [], eigenvalues, modeFields, detail };
}
