import type { Design } from '#lib/design';
import type { AntennaTable } from './antenna-table.js';
import { fitAsBuilt, type AsBuilt } from './as-built.js';
import { findCables } from './cables.js';
import { descend, LEAST_SQUARES, rmsErrorAt } from './objective.js';
import type { Pause } from './pause.js';
import { PrototypeModel } from './prototype-model.js';
import { spreadOver, thinEvenly, thinForSearch, type Sample } from './sample.js';
import { searchRanges } from './search.js';
import { describeParameters, posteriorOf, type FittedParameter } from './uncertainty.js';
import { freeParameters, parametersAt } from './unknowns.js';

export interface Fit {
  /** With the fitted values. */
  readonly design: Design;
  readonly parameters: readonly FittedParameter[];
  /** By state: its rms error under a fit that did not see it. */
  readonly predictionErrors: ReadonlyMap<string, number>;
  /** On few points, of the states that tell most. */
  readonly asBuilt: AsBuilt;
  /** Those states, evenly thinned. */
  readonly evenSample: Sample;
}

/** Points over all states: for the search, for the final values, and for their uncertainty. */
const POINTS = { search: 200, final: 6000, uncertainty: 800 };
const MOST_STATES = { search: 16, asBuilt: 32, leftOut: 8 };

/** Fits the design's free parameters to all states and entries at once, by least squares on the complex S. */
export async function fitDesign(table: AntennaTable, sample: Sample, pause: Pause): Promise<Fit> {
  const unknowns = freeParameters(table.design);
  const guess = unknowns.map(({ centre }) => centre);
  const coarse = new PrototypeModel(
    table,
    thinForSearch(spreadOver(sample, MOST_STATES.search), POINTS.search),
    unknowns,
  );
  const cables = findCables(coarse, guess);
  const minima = await searchRanges(coarse, cables, pause);
  await pause();
  const fine = coarse.on(thinEvenly(sample, POINTS.final, 8));
  const { point } = descend(fine, minima[0].point, LEAST_SQUARES, 30, 1e-3);

  await pause();
  const telling = mostTelling(fine, point).map((at) => sample[at]);
  const asBuilt = fitAsBuilt(coarse.on(thinForSearch(telling, POINTS.search)), point, cables);
  const evenSample = thinEvenly(telling, POINTS.uncertainty, 30);
  const predictionErrors = new Map<string, number>();
  const design = table.design.withParameters(parametersAt(unknowns, point));
  if (unknowns.length === 0) return { design, parameters: [], predictionErrors, asBuilt, evenSample };

  for (const state of sample.length > 1 ? spreadOver(fine.sample, MOST_STATES.leftOut) : []) {
    await pause();
    const others = spreadOver(
      sample.filter(({ name }) => name !== state.name),
      MOST_STATES.search,
    );
    // The small gain lets a parameter that only this state shows fall back to its first guess.
    const without = descend(coarse.on(thinEvenly(others, 2 * POINTS.search, 12)), point, LEAST_SQUARES, 10, 1e-3);
    predictionErrors.set(state.name, rmsErrorAt(coarse.on([state]), without.point));
  }
  await pause();
  const posterior = posteriorOf(asBuilt.model.on(evenSample), asBuilt.point);
  return {
    design,
    parameters: describeParameters(unknowns, point, minima, posterior),
    predictionErrors,
    asBuilt,
    evenSample,
  };
}

/** The numbers of the states that fit worst, and of as many others. */
function mostTelling(model: PrototypeModel, point: readonly number[]): number[] {
  const all = [...model.sample.keys()];
  if (all.length <= MOST_STATES.asBuilt) return all;
  const errors = model.sample.map((state) => rmsErrorAt(model.on([state]), point));
  const worst = all.toSorted((a, b) => errors[b] - errors[a]).slice(0, MOST_STATES.asBuilt / 2);
  const others = spreadOver(
    all.filter((at) => !worst.includes(at)),
    MOST_STATES.asBuilt / 2,
  );
  return [...worst, ...others].sort((a, b) => a - b);
}
