// The electric-field integral equation with Galerkin testing: Z = R + jX, and
// X = (η/4π) ∬ [k f·f′ − (∇·f)(∇′·f′)/k] cos(kR)/R.
import { FREE_SPACE_IMPEDANCE } from '#lib/core';
import type { RwgBasis } from '#lib/geometry';
import { allocate, integersAt, storeIntegers, zeros, type Matrix } from '#lib/numerics';
import { defineAssembly, fillSymmetric } from './assembly.js';
import { kernels } from './kernels.js';
import { integrateNearPairs, nearPairsOf, type NearPairs } from './near-pairs.js';
import { SIX_POINTS, storeRule, THREE_POINTS } from './quadrature.js';
import type { Surface } from './surface.js';

/** All of the fill that does not depend on frequency. The numbers are addresses. */
export interface ReactanceOperator {
  readonly surface: Surface;
  readonly rule: number;
  readonly sources: number;
  readonly near: NearPairs;
  /** With a ground plane: between the images and the metal. */
  readonly nearImages?: NearPairs;
  /** Each function's two places in the rows of a strip. */
  readonly halves: number;
  /** For each triangle, how many functions are needed to cover all that lie on it and on the earlier ones. */
  readonly functionsUpTo: number;
}

/** Radians of phase from a triangle's centroid to its corner, up to which three points integrate distant pairs. */
const PHASE_FOR_THREE_POINTS = 0.75;

/** A strip's rows end in room for the second lane, and a zero. */
export function stripLength(surface: Surface): number {
  return surface.triangles + 2;
}

/** One rule serves up to the electrical size `largestSize`, which keeps X smooth over frequency. */
export function prepareReactance(surface: Surface, basis: RwgBasis, largestSize: number): ReactanceOperator {
  const points = largestSize * surface.coarseness <= PHASE_FOR_THREE_POINTS ? THREE_POINTS : SIX_POINTS;
  const rule = storeRule(points);
  const sources = allocate(8 * (9 + 12 * points.length) * (surface.triangles + 1));
  kernels().layOutSources(sources, surface.records, surface.triangles, rule);

  const halves = new Int32Array(2 * basis.count);
  const functionsUpTo = new Int32Array(surface.triangles);
  for (let index = 0; index < 2 * basis.count; index++) {
    const corner = (index % 2 === 0 ? basis.plus : basis.minus)[index >> 1];
    const triangle = Math.floor(corner / 3);
    // The half of a function that lies under the ground plane is part of its image.
    halves[index] = corner < 0 ? stripLength(surface) - 1 : (corner % 3) * stripLength(surface) + triangle;
    if (corner >= 0) functionsUpTo[triangle] = (index >> 1) + 1;
  }
  for (let triangle = 1; triangle < surface.triangles; triangle++) {
    functionsUpTo[triangle] = Math.max(functionsUpTo[triangle], functionsUpTo[triangle - 1]);
  }
  const near = integrateNearPairs(surface, surface.records, rule);
  const nearImages = surface.images === undefined ? undefined : integrateNearPairs(surface, surface.images, rule);
  return {
    surface,
    rule,
    sources,
    near,
    nearImages,
    halves: storeIntegers(halves),
    functionsUpTo: storeIntegers(functionsUpTo),
  };
}

interface Fill {
  readonly operator: ReactanceOperator;
  readonly size: number;
  readonly matrix: Matrix;
  readonly near: NearPairs;
  /** −1 for images, whose current is the mirror's, reversed. */
  readonly polarity: number;
}

const assembleHalf = defineAssembly('fill reactance', ({ operator, size, matrix, near, polarity }: Fill) => {
  const { surface, rule, sources, halves } = operator;
  const { addStripToColumn, correctStrip, fillStrip } = kernels();
  const { address: strip, columnStep: stripStep } = zeros(stripLength(surface), 9);
  const scratch = allocate(8 * 256);
  const functionsUpTo = integersAt(operator.functionsUpTo, surface.triangles);
  const vectorFactor = (FREE_SPACE_IMPEDANCE / (4 * Math.PI)) * size;
  const scalarFactor = FREE_SPACE_IMPEDANCE / (4 * Math.PI) / size;
  return (triangle) => {
    const pairs = nearPairsOf(near, triangle);
    fillStrip(strip, stripStep, near.tests, triangle, sources, rule, size, vectorFactor, scalarFactor, scratch);
    correctStrip(
      strip,
      stripStep,
      triangle,
      pairs.sources,
      pairs.count,
      pairs.corrections,
      size,
      vectorFactor,
      scalarFactor,
    );
    return (corner, unknown, sign) => {
      const column = matrix.address + unknown * matrix.columnStep;
      addStripToColumn(column, strip + 3 * corner * stripStep, halves, functionsUpTo[triangle], polarity * sign);
    };
  };
});

/** Writes the lower triangle of X, in ohms, at the electrical size `size`. */
export function fillReactance(matrix: Matrix, operator: ReactanceOperator, size: number): void {
  const { surface, near, nearImages } = operator;
  fillSymmetric([matrix], () => {
    assembleHalf(surface, { operator, size, matrix, near, polarity: 1 });
    if (nearImages) assembleHalf(surface, { operator, size, matrix, near: nearImages, polarity: -1 });
  });
}
