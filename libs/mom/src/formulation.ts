import type { Structure } from '#lib/geometry';
import { scoped, type Matrix } from '#lib/numerics';
import { solveBodiesInFull } from './bodies/full-solve.js';
import { highestIndexOf, prepareBodies } from './bodies/operator.js';
import { reduceBodies, solveReducedBodies, type ReducedBodies } from './bodies/reduced-model.js';
import type { Extent } from './extent.js';
import { runFullSizeTasks, solveFully, type FullSolve, type Point } from './full-solve.js';
import { storeOverlap, type Metal } from './metal.js';
import type { Wanted } from './point-solution.js';
import { prepareReactance } from './reactance.js';
import { copyIntoHeap, copyOutOfHeap, reduceModel, type ReducedModel } from './reduced-model.js';
import { solveReduced, type ReducedSolve } from './reduced-solve.js';
import { storeSurface } from './surface.js';

/** Plain data, for the cache. */
export type StoredModel = ReducedModel<Float64Array> | ReducedBodies<Float64Array>;

/** One structure's integral equation, as a sweep uses it. It lasts as long as the `scoped` call that it was made in. */
export interface Formulation {
  readonly unknowns: number;
  /** The largest wavenumber in it, over that of free space. */
  readonly index: number;
  readonly solveFully: (points: readonly Point[], wanted: Wanted, withSnapshots?: boolean) => FullSolve[];
  readonly reduce: (
    basis: Matrix,
    sizes: readonly [number, number],
    degree: number,
    interpolationError: number,
  ) => StoredModel;
}

/**
 * Only metal in the EFIE has a resistance of low rank, which lets a real matrix be factored in place of the complex one.
 * Any other system is solved as a real one of twice the size, and one without symmetry needs two such matrices.
 */
export function realRowsEach({ bodies, closedMetal }: Structure): number {
  return closedMetal ? 3 : bodies ? 2 : 1;
}

export function formulate(structure: Structure, extent: Extent, largestSize: number, metal?: Metal): Formulation {
  if (realRowsEach(structure) > 1) {
    const operator = prepareBodies(structure, extent, largestSize, metal);
    const index = highestIndexOf(structure, largestSize / extent.radius);
    const realSize = realRowsEach(structure) * operator.unknowns;
    return {
      unknowns: operator.unknowns,
      index,
      solveFully: (points, wanted, withSnapshots = false) =>
        runFullSizeTasks(
          solveBodiesInFull,
          points.map((point) => ({ ...point, operator, wanted, withSnapshots })),
          realSize,
        ),
      reduce: (basis, sizes, degree, error) => scoped(() => reduceBodies(operator, basis, sizes, degree, index, error)),
    };
  }
  const operators = {
    reactance: prepareReactance(storeSurface(structure, extent), structure.basis, largestSize),
    metal: metal && { ...metal, radius: extent.radius, overlap: storeOverlap(structure) },
  };
  return {
    unknowns: structure.basis.count,
    index: 1,
    solveFully: (points, wanted, withSnapshots) => solveFully(operators, points, wanted, withSnapshots),
    reduce: (basis, sizes, degree, error) =>
      scoped(() => copyOutOfHeap(reduceModel(operators, basis, sizes, degree, error))),
  };
}

export function solveStored(model: StoredModel, points: readonly Point[], wanted: Wanted): ReducedSolve[] {
  return 'reactance' in model
    ? scoped(() => solveReduced(copyIntoHeap(model), points, wanted))
    : solveReducedBodies(model, points, wanted);
}
