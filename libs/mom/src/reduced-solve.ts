import {
  addProduct,
  addScaled,
  block,
  chebyshevWeights,
  columnNorms,
  columnOf,
  columnsOf,
  copyInto,
  defineTask,
  entriesOf,
  joinColumns,
  product,
  rowsOf,
  runTasks,
  scaleColumn,
  scoped,
  transposed,
  weightedSum,
  zeros,
  type Matrix,
} from '#lib/numerics';
import { examine } from './examination.js';
import type { Point } from './full-solve.js';
import { sheetImpedance } from './metal.js';
import { solveSystem, type PointSolution, type SolvedSystem, type Wanted } from './point-solution.js';
import { compressRadiation } from './radiation-operator.js';
import { WITNESSES, type ReducedModel } from './reduced-model.js';
import { powerNormalisation } from './solution-error.js';
import type { System } from './system.js';

export interface ReducedSolve {
  readonly solution: PointSolution;
  /** The squared residual, scaled as `solutionError` is. The error is proportional to it. */
  readonly residual: number;
  /** What interpolation adds to the error. It grows with the stored energy, so a sharp resonance shows in it. */
  readonly interpolationError: number;
}

interface PointRequest extends Point {
  readonly model: ReducedModel;
  readonly wanted: Wanted;
}

function solvePoint({ model, size, probe, wanted }: PointRequest): ReducedSolve {
  const { degree, waves, basis, metal } = model;
  const unknowns = basis.columns;
  const weights = chebyshevWeights(model.reactanceNodes, size).map((weight) => weight / size);
  const reactance = weightedSum(model.reactance, weights, model.vectors);
  const sheet = metal && sheetImpedance(metal, size / metal.radius);
  if (sheet) addScaled(reactance, model.overlap, sheet.im);
  const loss = sheet && zeros(model.vectors, unknowns);
  if (sheet && loss) addScaled(loss, columnsOf(model.overlap, 0, unknowns), sheet.re);
  const rows = weightedSum(model.shapes, chebyshevWeights(model.shapeNodes, size), waves.length);
  const radiation = compressRadiation({ degree, waves, rows }, size, wanted).rows;

  const system: System = {
    writeReactance: (target) => copyInto(target, block(reactance, 0, 0, unknowns, unknowns)),
    radiation: columnsOf(radiation, 0, unknowns),
    excitation: rowsOf(model.excitation, 0, unknowns),
    metalLoss: loss && ((currents) => product(rowsOf(loss, 0, unknowns), currents)),
  };
  const shapes = { degree, waves, rows: columnsOf(rows, 0, unknowns) };
  const solved = solveSystem(system, shapes, size, wanted);
  const witnessed = {
    reactance: block(reactance, unknowns, 0, WITNESSES, unknowns),
    radiation: transposed(columnsOf(radiation, unknowns)),
    excitation: rowsOf(model.excitation, unknowns),
    loss: loss && rowsOf(loss, unknowns),
  };
  return {
    solution: probe ? examine({ system, shapes, size, basis }, probe, solved) : solved.solution,
    residual: Math.max(modeResidual(witnessed, solved), gapResidual(witnessed, solved)),
    interpolationError: rippleEffect(block(model.ripple, 0, 0, unknowns, unknowns), solved) / size,
  };
}

/** To first order a change ΔX moves λ by JᵀΔX J, and Y by −j IᵀΔX I. */
function rippleEffect(ripple: Matrix, { solution, modeCurrents, drivenCurrents }: SolvedSystem): number {
  const reactions = (currents: Matrix): Float64Array =>
    entriesOf(product(transposed(currents), product(ripple, currents)));
  const { eigenvalues, admittance } = solution;
  const ofModes = reactions(modeCurrents);
  const onModes = eigenvalues.map(
    (value, mode) => Math.abs(ofModes[mode * (eigenvalues.length + 1)]) / Math.max(1, Math.abs(value)),
  );
  const normalisation = powerNormalisation(admittance);
  const parts = [0, normalisation.rows].map((first) =>
    product(columnsOf(drivenCurrents, first, normalisation.rows), normalisation),
  );
  const onGaps = reactions(joinColumns(...parts)).reduce((most, value) => Math.max(most, 2 * Math.abs(value)), 0);
  return Math.max(onGaps, ...onModes);
}

/** The witnesses' rows of X, Tᵀ, B and L. */
type Witnessed = Record<'reactance' | 'radiation' | 'excitation', Matrix> & { readonly loss?: Matrix };

/** Of X J − λ R J. */
function modeResidual(
  { reactance, radiation }: Witnessed,
  { solution, decomposition, modeCurrents }: SolvedSystem,
): number {
  const { eigenvalues } = solution;
  const residuals = product(radiation, columnsOf(decomposition.amplitudes, 0, eigenvalues.length));
  eigenvalues.forEach((value, mode) => scaleColumn(residuals, mode, -value));
  addProduct(residuals, reactance, modeCurrents);
  return Math.max(
    0,
    ...columnNorms(residuals).map((norm, mode) => norm ** 2 / Math.max(1, Math.abs(eigenvalues[mode]))),
  );
}

/** Of (R + L + jX) I − B. */
function gapResidual(
  { reactance, radiation, excitation, loss }: Witnessed,
  { solution, drivenCurrents, drivenAmplitudes }: SolvedSystem,
): number {
  const count = excitation.columns;
  const residuals = product(radiation, drivenAmplitudes);
  if (loss) addProduct(residuals, loss, drivenCurrents);
  const [real, imaginary] = [columnsOf(residuals, 0, count), columnsOf(residuals, count)];
  addProduct(real, reactance, columnsOf(drivenCurrents, count), -1);
  addProduct(imaginary, reactance, columnsOf(drivenCurrents, 0, count));
  for (let gap = 0; gap < count; gap++) {
    const driven = columnOf(excitation, gap);
    columnOf(real, gap).set(columnOf(real, gap).map((value, row) => value - driven[row]));
  }
  const normalisation = powerNormalisation(solution.admittance);
  const norms = [real, imaginary].flatMap((part) => columnNorms(product(part, normalisation)));
  return norms.reduce((sum, norm) => sum + norm ** 2, 0);
}

const solveReducedPoint = defineTask('solve reduced', (request: PointRequest) => scoped(() => solvePoint(request)));

export function solveReduced(model: ReducedModel, points: readonly Point[], wanted: Wanted): ReducedSolve[] {
  return runTasks(
    solveReducedPoint,
    points.map((point) => ({ ...point, model, wanted })),
  );
}
