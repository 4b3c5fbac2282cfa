// R = FᵀF, where F projects the basis on regular spherical waves (Tayli et al., arXiv:1709.09976). A current I then
// radiates ½‖F I‖² watts, and F I are the coefficients of its far field, in the order of `waveAt`.
import { FREE_SPACE_IMPEDANCE } from '#lib/core';
import { allocate, allocateMatrix, gatherRows, rowNorms, zeros, type Matrix } from '#lib/numerics';
import { waveAt, waveCount } from '#lib/radiation';
import { defineAssembly } from './assembly.js';
import { kernels } from './kernels.js';
import { SIX_POINTS, storeRule } from './quadrature.js';
import type { Surface } from './surface.js';

/** Rows of F, each without its factor `waveScale`, so that they vary slowly with frequency. */
export interface WaveShapes {
  readonly degree: number;
  /** Which wave each row is. */
  readonly waves: Int32Array;
  readonly rows: Matrix;
}

interface Projection {
  readonly records: number;
  readonly size: number;
  readonly degree: number;
  readonly shapes: Matrix;
}

const assembleShapes = defineAssembly('project on waves', ({ records, size, degree, shapes }: Projection) => {
  const { addMultiple, projectTriangle, writeHarmonicCoefficients } = kernels();
  const rule = storeRule(SIX_POINTS);
  const corners = allocateMatrix(shapes.rows, 3);
  const coefficients = allocate(8 * shapes.rows);
  const scratch = allocate(8 * 3 * shapes.rows);
  writeHarmonicCoefficients(coefficients, degree);
  return (triangle) => {
    projectTriangle(corners.address, corners.columnStep, records, triangle, rule, size, degree, coefficients, scratch);
    return (corner, unknown, sign) =>
      addMultiple(
        shapes.address + unknown * shapes.columnStep,
        corners.address + corner * corners.columnStep,
        sign,
        shapes.rows,
      );
  };
});

/** The waves up to `degree`: those listed, or else all that the surface can radiate. A flat one misses half. */
export function projectOnWaves(surface: Surface, size: number, degree: number, waves?: Int32Array): WaveShapes {
  const shapes = zeros(waveCount(degree), surface.unknowns);
  assembleShapes(surface, { records: surface.records, size, degree, shapes });
  const grounded = surface.images !== undefined;
  waves ??= radiatedWaves(rowNorms(shapes), degree).filter((wave) => !grounded || survivesImage(wave));
  // The image doubles the field, in half of space.
  return {
    degree,
    waves,
    rows: gatherRows(shapes, waves, new Float64Array(waves.length).fill(grounded ? Math.SQRT2 : 1)),
  };
}

/** Whether the wave has no tangential field on the plane z = 0. */
function survivesImage(wave: number): boolean {
  const { degree, order, transverseElectric } = waveAt(wave);
  return ((degree + order) % 2 === 0) === transverseElectric;
}

function radiatedWaves(norms: Float64Array, degree: number): Int32Array {
  const waves: number[] = [];
  for (let level = 1; level <= degree; level++) {
    const first = waveCount(level - 1);
    const ofLevel = norms.subarray(first, waveCount(level));
    const rounding = 1e-13 * Math.max(...ofLevel);
    ofLevel.forEach((norm, offset) => norm > rounding && waves.push(first + offset));
  }
  return Int32Array.from(waves);
}

/** (ka)ˡ/(2l + 1)!! for each degree l up to `degree`. */
function leadingTerms(size: number, degree: number): number[] {
  const terms = [1];
  for (let level = 1; level <= degree; level++) terms.push((terms[level - 1] * size) / (2 * level + 1));
  return terms;
}

/** What turns each shape into its row of F. */
export function waveScales({ degree: highest, waves }: Omit<WaveShapes, 'rows'>, size: number): Float64Array {
  const leading = leadingTerms(size, highest);
  return Float64Array.from(waves, (wave) => {
    const { degree, order, transverseElectric } = waveAt(wave);
    const norm = Math.sqrt((FREE_SPACE_IMPEDANCE * (order === 0 ? 1 : 2)) / (degree * (degree + 1)));
    return leading[degree] * norm * (transverseElectric ? size : 1);
  });
}

/** A far field's coefficients in the order of `waveAt`, from the amplitude of each row. */
export function expansionOf({ degree, waves }: Omit<WaveShapes, 'rows'>, amplitudes: Float64Array): Float64Array {
  const field = new Float64Array(waveCount(degree));
  waves.forEach((wave, row) => (field[wave] = amplitudes[row]));
  return field;
}

/** A first guess at the degree where jₗ(ka) has fallen to `amplitude` times what the weakest of `modes` modes needs. */
export function likelyDegree(size: number, modes: number, amplitude: number): number {
  // A flat body has l(l + 2) modes up to degree l.
  const ofWeakest = Math.max(Math.ceil(Math.sqrt(modes + 1) - 1), Math.ceil(size));
  const leading = leadingTerms(size, 2 * ofWeakest + 30);
  const bessel = (degree: number): number => leading[degree] * Math.exp(-(size * size) / (4 * degree + 6));
  let degree = ofWeakest;
  while (degree < leading.length - 1 && bessel(degree) > amplitude * bessel(ofWeakest)) degree++;
  return degree;
}
