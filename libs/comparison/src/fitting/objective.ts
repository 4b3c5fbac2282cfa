import { InputError } from '#lib/core';
import { dotProduct, gramMatrix, minimise, type BoundedProblem, type Minimum, type Quadratic } from '#lib/numerics';
import { derivativesOf } from './derivatives.js';
import type { PrototypeModel } from './prototype-model.js';
import type { Unknown } from './unknowns.js';

/** How the data counts against the priors. */
export interface Weighing {
  /** How many independent real numbers the residuals are worth. */
  readonly count: number;
  /** The rms error below which a better fit is worth nothing. */
  readonly floor: number;
  /** Compare |S| alone, which no cable's length changes. */
  readonly magnitudes?: boolean;
}

export interface Estimate {
  readonly point: readonly number[];
  /** −2 ln of the posterior, with the residuals' size unknown: count · ln(rms² + floor²) + Σ z². */
  readonly cost: number;
  readonly rmsError: number;
}

/** The priors only break ties. The floor is the fast sweep's tolerance. */
export const LEAST_SQUARES: Weighing = { count: 1e4, floor: 1e-4 };

/** The standard deviation of a group's sum, which is to stay at zero. */
const GROUP_SPREAD = 1e-4;

export function problemOf(model: PrototypeModel, { count, floor, magnitudes }: Weighing): BoundedProblem {
  const { unknowns, measured, entries } = model;
  const prior = priorCurvature(unknowns);
  return {
    lower: unknowns.map(({ lower }) => lower),
    upper: unknowns.map(({ upper }) => upper),
    evaluate(point) {
      const predicted = predictIfPossible(model, point);
      if (predicted === undefined)
        return { cost: Infinity, expand: () => ({ gradient: point.map(() => 0), curvature: prior }) };
      const residuals = magnitudes ? magnitudeResiduals(predicted, measured) : residualsOf(model, predicted);
      const variance = dotProduct(residuals, residuals) / entries + floor ** 2;
      const offsets = point.map((coordinate, at) => coordinate - unknowns[at].centre);
      const pulls = prior.map((row) => dotProduct(row, offsets));
      const expand = (): Quadratic => {
        const complex = derivativesOf(model, point, predicted);
        const columns = magnitudes ? complex.map((column) => alongPrediction(column, predicted)) : complex;
        const weight = count / (entries * variance);
        return {
          gradient: columns.map((column, at) => weight * dotProduct(column, residuals) + pulls[at]),
          curvature: gramMatrix(columns).map((row, at) => row.map((entry, other) => weight * entry + prior[at][other])),
        };
      };
      return { cost: count * Math.log(variance) + dotProduct(pulls, offsets), expand };
    },
  };
}

/** Ends when a step could gain less than `gain`. */
export function descend(
  model: PrototypeModel,
  start: readonly number[],
  weighing: Weighing,
  steps: number,
  gain: number = 0.05,
): Estimate {
  const { point, cost } = minimise(problemOf(model, weighing), start, { steps, gain });
  return { point, cost, rmsError: rmsErrorAt(model, point) };
}

/** Best first. */
export function byCost(model: PrototypeModel, weighing: Weighing, points: readonly (readonly number[])[]): Minimum[] {
  const { evaluate } = problemOf(model, weighing);
  return points.map((point) => ({ point, cost: evaluate(point).cost })).sort((a, b) => a.cost - b.cost);
}

export function residualsOf({ measured }: PrototypeModel, predicted: Float64Array): Float64Array {
  return predicted.map((value, at) => value - measured[at]);
}

export function rmsErrorAt(model: PrototypeModel, point: readonly number[]): number {
  const predicted = predictIfPossible(model, point);
  if (predicted === undefined) return Infinity;
  const residuals = residualsOf(model, predicted);
  return Math.sqrt(dotProduct(residuals, residuals) / model.entries);
}

/** Parameters that are each in range can still add up to a value that no part has. */
function predictIfPossible(model: PrototypeModel, point: readonly number[]): Float64Array | undefined {
  try {
    return model.predict(point);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function priorCurvature(unknowns: readonly Unknown[]): number[][] {
  const groups = unknowns.map((unknown) => ('group' in unknown ? unknown.group : undefined));
  return unknowns.map(({ spread }, row) =>
    groups.map(
      (group, column) =>
        Number(row === column) / spread ** 2 + Number(group !== undefined && group === groups[row]) / GROUP_SPREAD ** 2,
    ),
  );
}

function magnitudeResiduals(predicted: Float64Array, measured: Float64Array): Float64Array {
  const size = (vector: Float64Array, at: number): number => Math.sqrt(vector[2 * at] ** 2 + vector[2 * at + 1] ** 2);
  return new Float64Array(predicted.length / 2).map((_, at) => size(predicted, at) - size(measured, at));
}

/** The derivative of |S|, from that of S. */
function alongPrediction(column: Float64Array, predicted: Float64Array): Float64Array {
  return new Float64Array(column.length / 2).map((_, entry) => {
    const [re, im] = [predicted[2 * entry], predicted[2 * entry + 1]];
    return (re * column[2 * entry] + im * column[2 * entry + 1]) / (Math.sqrt(re * re + im * im) || 1);
  });
}
