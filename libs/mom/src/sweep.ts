import type { Structure } from '#lib/geometry';
import { freeThreads, linearGrid } from '#lib/numerics';
import { buildBandModel, estimateError, type BandModel } from './band-model.js';
import { highestIndexOf } from './bodies/operator.js';
import { electricalSize, extentOf, type Extent } from './extent.js';
import type { Probe } from './examination.js';
import { formulate, solveStored, type Formulation } from './formulation.js';
import type { Point } from './full-solve.js';
import type { Metal } from './metal.js';
import type { PointSolution, Wanted } from './point-solution.js';

export interface SweepSettings {
  /** Hz. Every frequency that will be asked for lies inside it. */
  readonly band: readonly [number, number];
  readonly wanted: Wanted;
  /** On |Δλ|/max(|λ|, 1), and on the change in S behind any lossless network. */
  readonly tolerance: number;
  /** Solve every frequency in full. */
  readonly pointByPoint: boolean;
  /** Left out, it conducts perfectly. */
  readonly metal?: Metal;
}

/** A model covers this much of ka at most; a wider one would cost more than two. */
const WIDEST_MODEL = 8;
/** Building a model costs about this many full solves. */
export const POINTS_WORTH_A_MODEL = 12;

/** Frequencies that share a reduced model, or that are each solved in full. */
export interface SweepPart {
  /** Places in the list of frequencies. */
  readonly points: number[];
  /** The electrical sizes that the model covers; absent where there is none. */
  readonly stretch?: readonly [number, number];
}

/** The CFIE is not symmetric, so a projection would err to first order. The internal modes are in no basis of currents that radiate. */
export function canBeModelled({ closedMetal }: Structure, { pointByPoint, wanted }: SweepSettings): boolean {
  return !pointByPoint && closedMetal === undefined && !wanted.symmetrised;
}

/** The parts of a sweep. They give the same results apart, as on several computers, as they do together. */
export function partsOfSweep(
  structure: Structure,
  settings: SweepSettings,
  frequencies: readonly number[],
  models: readonly BandModel[],
): SweepPart[] {
  const extent = extentOf(structure);
  const [smallest, largest] = settings.band.map((frequency) => electricalSize(extent, frequency));
  const count = Math.max(
    1,
    Math.ceil((highestIndexOf(structure, largest / extent.radius) * (largest - smallest)) / WIDEST_MODEL),
  );
  const edges = linearGrid(smallest, largest, count + 1);
  const groups = Array.from({ length: count }, (): number[] => []);
  frequencies.forEach((frequency, point) => {
    const size = electricalSize(extent, frequency);
    groups[edges.slice(1, -1).filter((edge) => edge < size).length].push(point);
  });
  return groups.flatMap((points, index): SweepPart[] => {
    if (points.length === 0) return [];
    const worthIt = points.length > POINTS_WORTH_A_MODEL && largest > smallest * (1 + 1e-6);
    const modelled =
      canBeModelled(structure, settings) && (worthIt || models.some(({ sizes }) => sizes[0] === edges[index]));
    return [modelled ? { points, stretch: [edges[index], edges[index + 1]] } : { points }];
  });
}

/** Solves one structure at any frequencies of a band. Use it within one `scoped` call, and in none deeper. */
export class Sweep {
  /** How many frequencies needed the whole matrix. */
  fullSolves: number = 0;
  readonly models: BandModel[];
  private readonly extent: Extent;
  private prepared?: Formulation;

  /** `models` are those of an earlier sweep of the same structure and settings. */
  constructor(
    private readonly structure: Structure,
    private readonly settings: SweepSettings,
    models: readonly BandModel[] = [],
    private readonly onFullSolve: (count: number) => void = () => undefined,
  ) {
    this.models = [...models];
    this.extent = extentOf(structure);
  }

  /** `probes`, if any, go with the frequencies one by one. */
  solve(frequencies: readonly number[], probes?: readonly Probe[]): PointSolution[] {
    const { wanted, tolerance } = this.settings;
    const pointsAt = (points: readonly number[]): Point[] =>
      points.map((point) => ({ size: electricalSize(this.extent, frequencies[point]), probe: probes?.[point] }));
    const solutions = new Array<PointSolution>(frequencies.length);
    const isUnsolved = (point: number): boolean => solutions[point] === undefined;
    const solveWith = (model: BandModel, points: readonly number[]): void => {
      const { reduced } = model;
      if (reduced === undefined) return;
      solveStored(reduced, pointsAt(points), wanted).forEach((solved, index) => {
        if (estimateError(model, solved) <= tolerance) solutions[points[index]] = solved.solution;
      });
    };

    for (const { points, stretch } of partsOfSweep(this.structure, this.settings, frequencies, this.models)) {
      if (stretch === undefined) continue;
      const known = this.models.find(({ sizes }) => sizes[0] === stretch[0]);
      const model = known ?? this.buildModel(stretch);
      if (known === undefined) this.models.push(model);
      solveWith(model, points);
      // Many doubtful points in a row lie on a sharp resonance, which gets a narrow model of its own.
      for (const run of runsOf(points.filter(isUnsolved)).filter(({ length }) => length > POINTS_WORTH_A_MODEL)) {
        const sizes = pointsAt(run)
          .map(({ size }) => size)
          .sort((a, b) => a - b);
        if (sizes[run.length - 1] > sizes[0]) solveWith(this.buildModel([sizes[0], sizes[run.length - 1]]), run);
      }
    }
    const unsolved = [...frequencies.keys()].filter(isUnsolved);
    while (unsolved.length > 0) {
      const batch = unsolved.splice(0, 4 * freeThreads());
      this.formulation()
        .solveFully(pointsAt(batch), wanted)
        .forEach(({ solution }, index) => (solutions[batch[index]] = solution));
      this.countFullSolves(batch.length);
    }
    return solutions;
  }

  private buildModel(stretch: readonly [number, number]): BandModel {
    const { wanted, tolerance } = this.settings;
    return buildBandModel(this.formulation(), stretch, wanted, tolerance, (count) => this.countFullSolves(count));
  }

  private formulation(): Formulation {
    const { structure, extent, settings } = this;
    return (this.prepared ??= formulate(structure, extent, electricalSize(extent, settings.band[1]), settings.metal));
  }

  private countFullSolves(count: number): void {
    this.fullSolves += count;
    this.onFullSolve(this.fullSolves);
  }
}

function runsOf(points: readonly number[]): number[][] {
  const runs: number[][] = [];
  points.forEach((point, index) =>
    point - 1 === points[index - 1] ? runs[runs.length - 1].push(point) : runs.push([point]),
  );
  return runs;
}
