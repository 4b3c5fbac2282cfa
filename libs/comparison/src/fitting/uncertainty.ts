import type { Unit } from '#lib/core';
import { invertPositive } from '#lib/numerics';
import { JUDGING, RANGE_SPREAD } from './as-built.js';
import { descend, LEAST_SQUARES, problemOf, residualsOf, type Estimate } from './objective.js';
import type { PrototypeModel } from './prototype-model.js';
import { independentCount } from './residual-count.js';
import type { ParameterUnknown } from './unknowns.js';

export interface FittedParameter {
  readonly name: string;
  readonly unit: Unit;
  readonly guess: number;
  readonly value: number;
  /** The standard uncertainty. */
  readonly sigma: number;
  /** 95 %, within the fit range. It and `sigma` reach the rivals too. */
  readonly interval: readonly [number, number];
  readonly range: readonly [number, number];
  /** The data would take it further. */
  readonly bound?: 'lower' | 'upper';
  /** The data says little more than its range does. */
  readonly undetermined: boolean;
  /** The parameters whose effect the data cannot tell from its own. */
  readonly confoundedWith: readonly string[];
  /** A value far from this one that fits about as well. */
  readonly rival?: number;
}

/** The best point of a model, and the covariance of its unknowns there. */
export interface Posterior extends Estimate {
  readonly curvature: readonly (readonly number[])[];
  readonly covariance: readonly (readonly number[])[];
}

export const STANDARD_DEVIATIONS_IN_95_PERCENT = 1.96;
/** Variance inflation: the others can mimic 99 % of the parameter's effect. */
const CONFOUNDED_INFLATION = 50;
/** Of its range. A parameter known better than this has been told from the others. */
const CONFOUNDED_SPREAD = 0.05;

/**
 * Descends with the data counted at what its residuals are worth. That changes as they shrink, so it is counted anew.
 * `hiddenError` is the rms of a smooth error that the unknowns may have absorbed, so that the residuals do not show it.
 */
export function posteriorOf(model: PrototypeModel, start: readonly number[], hiddenError: number = 0): Posterior {
  let estimate = descend(model, start, JUDGING, 3, 0.2);
  let weighing = JUDGING;
  for (let round = 0; round < 2; round++) {
    const count = independentCount(model, residualsOf(model, model.predict(estimate.point)));
    // Variances of the mean add: rms²/count + hiddenError²/JUDGING.count.
    weighing = { count, floor: Math.hypot(LEAST_SQUARES.floor, hiddenError * Math.sqrt(count / JUDGING.count)) };
    estimate = descend(model, estimate.point, weighing, 6, 0.2);
  }
  const { curvature } = problemOf(model, weighing).evaluate(estimate.point).expand();
  return { ...estimate, curvature, covariance: invertPositive(curvature) };
}

/**
 * A fitted value is wrong by what it absorbed of everything that was held fixed. So its variance is that in the model as
 * built, plus the square of its distance from the value there. `minima` are those of the search, best first.
 */
export function describeParameters(
  parameters: readonly ParameterUnknown[],
  fitted: readonly number[],
  minima: readonly Estimate[],
  { point, curvature, covariance }: Posterior,
): FittedParameter[] {
  const own = curvature.slice(0, parameters.length).map((row) => row.slice(0, parameters.length));
  const alone = invertPositive(own);
  return parameters.map(({ name, unit, valueAt, lower, upper, centre }, at): FittedParameter => {
    const spread = Math.sqrt(covariance[at][at] + (fitted[at] - point[at]) ** 2);
    const undetermined = alone[at][at] > (0.6 * RANGE_SPREAD) ** 2 || covariance[at][at] > (0.8 * RANGE_SPREAD) ** 2;
    const reach = undetermined ? 1 : STANDARD_DEVIATIONS_IN_95_PERCENT * spread;
    const isConfounded = alone[at][at] * own[at][at] > CONFOUNDED_INFLATION && alone[at][at] > CONFOUNDED_SPREAD ** 2;
    const partners = parameters.filter(
      (_, other) => other !== at && isConfounded && alone[at][other] ** 2 > 0.2 * alone[at][at] * alone[other][other],
    );
    const rivals = minima.filter(({ rmsError, point: other }) => {
      // The model as built may have settled on the rival, and its distance must not then hide it.
      const distance = Math.min(Math.abs(fitted[at] - point[at]), Math.abs(other[at] - point[at]));
      const apart = 2 * STANDARD_DEVIATIONS_IN_95_PERCENT * Math.sqrt(covariance[at][at] + distance ** 2);
      return (
        !undetermined &&
        rmsError < 1.15 * minima[0].rmsError + LEAST_SQUARES.floor &&
        Math.abs(other[at] - minima[0].point[at]) > Math.max(apart, 0.002)
      );
    });
    const places = [fitted[at], ...rivals.map((rival) => rival.point[at])];
    const [least, most] = [Math.min(...places), Math.max(...places)];
    const toRivals = Math.max(fitted[at] - least, most - fitted[at]) / STANDARD_DEVIATIONS_IN_95_PERCENT;
    const slope = (valueAt(fitted[at] + 1e-6) - valueAt(fitted[at] - 1e-6)) / 2e-6;
    return {
      name,
      unit,
      guess: valueAt(centre),
      value: valueAt(fitted[at]),
      sigma: slope * Math.max(spread, Math.sqrt(covariance[at][at]) + toRivals),
      interval: [valueAt(Math.max(0, least - reach)), valueAt(Math.min(1, most + reach))],
      range: [valueAt(0), valueAt(1)],
      bound: fitted[at] <= lower ? 'lower' : fitted[at] >= upper ? 'upper' : undefined,
      undetermined,
      confoundedWith: partners.map((partner) => partner.name),
      rival: rivals.length > 0 ? valueAt(places[1]) : undefined,
    };
  });
}
