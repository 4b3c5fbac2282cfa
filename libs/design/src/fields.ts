import { atPlace, formatQuantity, InputError, type Warn } from '#lib/core';
import { isLossless, unknownsOf, type Structure } from '#lib/geometry';
import type { FieldModel, PointSolution, Wanted } from '#lib/mom';
import { ComplexMatrix } from '#lib/numerics';
import type { Design } from './design.js';
import { importedFieldModel } from './imported-fields.js';
import { meshDesign } from './meshing.js';
import { facesOf } from './metal-faces.js';
import { pointSolver, type SolveOptions, type SolvePoints } from './solver/index.js';

export interface MeshedOptions extends SolveOptions {
  /** A mesh of the design that is already at hand. */
  readonly structure?: Structure;
}

export interface FieldOptions extends MeshedOptions {
  /** Hz, rising and inside the design's range. By default, the design's own. */
  readonly frequencies?: readonly number[];
}

const MOST_IMBALANCE = 0.02;

/** Refuses a design that nothing can feed. */
export function requirePorts(design: Design): void {
  const sections = { gaps: design.antenna?.gaps ?? design.geometry(design.overrides).gaps, ports: design.ports };
  for (const [section, entries] of Object.entries(sections)) {
    if (entries.length > 0) continue;
    throw new InputError(
      `The design has no ${section}, so it has no S-parameters. Add "${section}", or ask for its modes.`,
      design.placeOf([section]),
    );
  }
}

/** Solves a design's fields at any of its frequencies. The gaps are shorted unless they are wanted. */
export function fieldSolver(
  design: Design,
  wanted: Wanted,
  options: MeshedOptions,
): { structure: Structure; solve: SolvePoints } {
  const meshed = options.structure ?? meshDesign(design, options);
  const structure = wanted.gaps ? meshed : { ...meshed, gaps: [] };
  const metal = design.metal && {
    ...design.metal,
    faces: facesOf(design, structure, options.warn),
  };
  const solvePoints = pointSolver({ structure, band: solvedBandOf(design), metal }, wanted, options);
  const solve: SolvePoints = (frequencies, probes) =>
    solvePoints(
      frequencies.map((frequency) => frequency / design.frequencyScale.value),
      probes,
    ).catch((error) => {
      // The solver knows no files, so its refusals get their place here.
      if (!(error instanceof InputError) || error.place !== undefined) throw error;
      throw new InputError(error.reason, { file: design.file }, { cause: error });
    });
  return { structure, solve };
}

/** Hz: where the metal is solved, to serve the design's frequencies at any frequency scale in its range. */
function solvedBandOf({ frequencies, frequencyScale: { range } }: Design): readonly [number, number] {
  return [frequencies[0] / range[1], frequencies[frequencies.length - 1] / range[0]];
}

export async function buildFieldModel(design: Design, options: FieldOptions = {}): Promise<FieldModel> {
  requirePorts(design);
  const { frequencies = design.frequencies } = options;
  if (design.antenna) return importedFieldModel(design, design.antenna, frequencies, options.warn);
  const { structure, solve } = fieldSolver(design, { modes: 0, gaps: 'admittance' }, options);
  const model = fieldModelOf(structure, frequencies, await solve(frequencies));
  const isApproximate = structure.closedMetal !== undefined || structure.bodies?.media.every(isLossless) === true;
  if (isApproximate && design.metal === undefined) checkPowerBalance(design, model, options.warn);
  return model;
}

/** The EFIE conserves power on any mesh. The other equations do so only as far as the mesh is fine. */
function checkPowerBalance(
  { file }: Design,
  { gaps, frequencies, admittance, radiation }: FieldModel,
  warn?: Warn,
): void {
  const errors = frequencies.map((_, point) =>
    Math.max(
      ...gaps.map((_, gap) => Math.abs(radiation[point].get(gap, gap).re / admittance[point].get(gap, gap).re - 1)),
    ),
  );
  const worst = errors.reduce((best, error, point) => (error > errors[best] ? point : best), 0);
  if (!(errors[worst] > MOST_IMBALANCE)) return;
  const finding = `Nothing in the antenna has loss, yet at ${formatQuantity(frequencies[worst], 'Hz')} the radiated and the accepted power differ by ${(100 * errors[worst]).toFixed(0)} %`;
  warn?.(atPlace({ file }, `${finding}. That is the error of the mesh, and of the efficiencies there: refine it.`));
}

export function fieldModelOf(
  structure: Structure,
  frequencies: readonly number[],
  points: readonly PointSolution[],
): FieldModel {
  const { gaps } = structure;
  const square = (data?: Float64Array): ComplexMatrix => new ComplexMatrix(gaps.length, gaps.length, data);
  return {
    unknowns: unknownsOf(structure),
    gaps: gaps.map(({ name }) => name),
    frequencies,
    admittance: points.map(({ admittance }) => square(admittance)),
    radiation: points.map(({ radiation }) => square(radiation)),
    metalLoss: structure.bodies && points.map(({ metalLoss }) => square(metalLoss)),
  };
}
