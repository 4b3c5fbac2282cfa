// PMCHWT with Galerkin testing. With m = M/jη₀ it is symmetric, as (4.15) of the thesis makes it. Each region adds
//   [ L  K        ]    L = (jη₀/4π) ∬ [k₀μ f·f′ − (∇·f)(∇′·f′)/(k₀ε)] g
//   [ K  (ε/μ) L  ]    K = (jη₀/4π) ∬ f·∇g × f′
// with the sign of each function's side. Metal has only the electric current and the first equation.
import { FREE_SPACE_IMPEDANCE } from '#lib/core';
import { permeabilityOf, permittivityOf, refractiveIndexOf } from '#lib/geometry';
import {
  complex,
  divide,
  doublesAt,
  integersAt,
  multiply,
  scale,
  type Complex,
  type ComplexParts,
} from '#lib/numerics';
import { defineAssembly, fillSymmetric } from '../assembly.js';
import { nearPairsOf } from '../near-pairs.js';
import { CURL_CORRECTION_BYTES, type BodyOperator } from './operator.js';
import { ROWS, Strip, type Fill } from './strip.js';

const FACTOR = complex(0, FREE_SPACE_IMPEDANCE / (4 * Math.PI));

const assembleRegion = defineAssembly('fill a region', (fill: Fill) => {
  const { operator, size, region } = fill;
  const { reactance, metalFunctions, radius, curls } = operator;
  const { surface, near } = reactance;
  const [permittivity, permeability] = [permittivityOf(region.medium, size / radius), permeabilityOf(region.medium)];
  const [electric, magnetic] = [
    [permeability, permittivity],
    [permittivity, permeability],
  ].map(([inCurrents, inCharges]) => ({
    currents: scale(multiply(FACTOR, inCurrents), size),
    charges: scale(divide(FACTOR, inCharges), -1 / size),
  }));
  const strip = new Strip(fill, scale(refractiveIndexOf(region.medium, size / radius), size));
  const signs = doublesAt(region.signs, surface.triangles);
  const functionsUpTo = integersAt(reactance.functionsUpTo, surface.triangles);
  const toMagnetic = surface.unknowns - metalFunctions;

  return (triangle) => {
    if (signs[triangle] === 0) return () => undefined;
    const pairs = nearPairsOf(near, triangle);
    // Without bodies the curls are not used, and any corrections of the right length will do.
    const ofCurls = curls ? nearPairsOf(curls, triangle, CURL_CORRECTION_BYTES).corrections : pairs.corrections;
    strip.integrateHalf(triangle, { ...pairs, ofCurls });
    const [onElectric, onMagnetic] = [
      [0, functionsUpTo[triangle], 0],
      [metalFunctions, functionsUpTo[triangle], toMagnetic],
    ];
    return (corner, unknown, sign) => {
      const add = (mean: number, factor: Complex, column: number, rows: readonly number[]): void =>
        strip.add(mean, corner, scale(factor, sign * signs[triangle]), column, rows);
      add(ROWS.currents, electric.currents, unknown, onElectric);
      add(ROWS.charges, electric.charges, unknown, onElectric);
      if (unknown < metalFunctions) return;
      add(ROWS.curls, FACTOR, unknown, onMagnetic);
      add(ROWS.curls, FACTOR, unknown + toMagnetic, onElectric);
      add(ROWS.currents, magnetic.currents, unknown + toMagnetic, onMagnetic);
      add(ROWS.charges, magnetic.charges, unknown + toMagnetic, onMagnetic);
    };
  };
});

/** Writes the lower triangles of Z in ohms, less the radiation resistance, which the spherical waves give exactly. */
export function fillBodies(target: ComplexParts, operator: BodyOperator, size: number): void {
  fillSymmetric([target.re, target.im], () =>
    operator.regions.forEach((region, at) =>
      assembleRegion(operator.reactance.surface, { operator, size, target, region, reactive: at === 0 }),
    ),
  );
}
