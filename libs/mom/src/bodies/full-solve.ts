import {
  addLowerProduct,
  columnNorms,
  columnOf,
  complexProduct,
  copyOf,
  defineTask,
  entriesOf,
  joinColumns,
  magnitude,
  partsOfColumns,
  scaleColumn,
  scoped,
  solveComplex,
  solveComplexSymmetric,
  transposed,
  zeros,
} from '#lib/numerics';
import type { ComplexParts, Matrix } from '#lib/numerics';
import { IMPORTANCE_OF_GAPS, type FullSolve, type Point } from '../full-solve.js';
import { addOverlap, sheetImpedance, timesOverlap } from '../metal.js';
import type { Wanted } from '../point-solution.js';
import { startingDegree } from '../radiation-operator.js';
import type { WaveShapes } from '../spherical-waves.js';
import { fillBodies } from './fill.js';
import { combineWithMagneticField, turnedMagneticRows } from './magnetic-field.js';
import type { BodyOperator } from './operator.js';
import { solveScattering, type Responses, type Scattering } from './scattering.js';
import { solveSymmetrised } from './symmetrised.js';
import { bodyShapes, radiationRows } from './waves.js';

export interface BodyRequest extends Point {
  readonly operator: BodyOperator;
  readonly wanted: Wanted;
  readonly withSnapshots: boolean;
}

export const solveBodiesInFull = defineTask('solve bodies in full', (request: BodyRequest): FullSolve =>
  scoped(() => {
    const { operator, size, probe, wanted, withSnapshots } = request;
    const degree = startingDegree(size, wanted);
    const shapes = bodyShapes(operator, operator.regions[0], size, degree);
    if (wanted.symmetrised)
      return {
        solution: solveSymmetrised(operator, shapes, size, probe?.modes ?? wanted.modes),
        degree,
        snapshots: new Float64Array(0),
      };
    const responses = responsesOf(operator, shapes, size);
    const scattering = solveScattering(responses, wanted, probe);
    return {
      solution: scattering.solution,
      degree,
      snapshots: withSnapshots ? snapshotsOf(responses, scattering) : new Float64Array(0),
    };
  }),
);

function responsesOf(operator: BodyOperator, shapes: WaveShapes, size: number): Responses {
  const { metal, closedMetal, lossless } = operator;
  const radiation = radiationRows(shapes, size);
  const observers = joinColumns(transposed(radiation), operator.excitation);
  const sheet = metal && { overlap: metal.overlap, ...sheetImpedance(metal, size / metal.radius) };
  const write = (target: ComplexParts): void => {
    fillBodies(target, operator, size);
    addLowerProduct(target.re, transposed(radiation), radiation);
    if (sheet) for (const part of ['re', 'im'] as const) addOverlap(target[part], sheet.overlap, sheet[part]);
    if (closedMetal) combineWithMagneticField(target, operator, closedMetal, size);
  };
  const right = joinColumns(observers, zeros(observers.rows, observers.columns));
  if (closedMetal) {
    const magnetic = copyOf(transposed(turnedMagneticRows(operator, closedMetal, shapes, size)));
    for (let wave = 0; wave < radiation.rows; wave++) {
      const electric = columnOf(right, wave);
      electric.set(electric.map((value, row) => value * (1 - closedMetal.shares[row])));
      columnOf(right, observers.columns + wave).set(
        columnOf(magnetic, wave).map((value, row) => value * closedMetal.shares[row]),
      );
    }
  }
  const currents = (closedMetal ? solveComplex : solveComplexSymmetric)(write, right);
  return {
    size,
    shapes,
    observers,
    currents,
    lossless,
    metalLoss: sheet && ((columns) => timesOverlap(sheet.overlap, columns, sheet.re)),
  };
}

/** Every mode, not just the wanted ones: one that is weak here may resonate before the next sample. */
function snapshotsOf(
  { currents }: Responses,
  { solution, modes, modeSources, terminalSources }: Scattering,
): Float64Array {
  const weakestWanted = Math.min(1, magnitude(modes.responses[Math.max(0, solution.eigenvalues.length - 1)]));
  const scaled = (sources: Matrix, importance: (column: number) => number): Matrix => {
    const columns = complexProduct(partsOfColumns(currents), sources);
    const [norms, count] = [columnNorms(columns), columns.columns / 2];
    norms.forEach((_, at) =>
      scaleColumn(
        columns,
        at,
        importance(at % count) / (Math.hypot(norms[at % count], norms[count + (at % count)]) || 1),
      ),
    );
    return columns;
  };
  const ofModes = scaled(modeSources(modes.responses.length), (mode) =>
    Math.min(1, Math.sqrt(magnitude(modes.responses[mode]) / weakestWanted)),
  );
  return entriesOf(
    joinColumns(
      ofModes,
      scaled(terminalSources, () => IMPORTANCE_OF_GAPS),
    ),
  ).slice();
}
