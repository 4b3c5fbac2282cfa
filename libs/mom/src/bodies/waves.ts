import { allocateMatrix, columnOf, gatherRows, scaleColumn, scoped, type Matrix } from '#lib/numerics';
import { waveAt, waveCount } from '#lib/radiation';
import { projectOnWaves, waveScales, type WaveShapes } from '../spherical-waves.js';
import type { BodyOperator, Region } from './operator.js';

/** Every wave up to `degree` that is not zero everywhere. */
export function wavesUpTo(degree: number): Int32Array {
  return Int32Array.from({ length: waveCount(degree) }, (_, wave) => wave).filter((wave) => {
    const { degree: own, order, sine } = waveAt(wave);
    return own > 0 && (order > 0 || !sine);
  });
}

/**
 * The shapes of a lossless region's waves on all unknowns. `size` is ka in the region, and `impedance` its own over η₀.
 * The curl of a TE wave is the TM one, and so a magnetic current couples to each as an electric one does to the other.
 */
export function bodyShapes(
  operator: BodyOperator,
  { functionSigns }: Region,
  size: number,
  degree: number,
  impedance: number = 1,
): WaveShapes {
  const { reactance, unknowns, metalFunctions } = operator;
  const waves = wavesUpTo(degree);
  const rows = allocateMatrix(waves.length, unknowns);
  scoped(() => {
    const electric = projectOnWaves(reactance.surface, size, degree, waves).rows;
    const places = new Map([...waves].map((wave, row) => [wave, row]));
    const partners = waves.map((wave) => places.get(wave ^ 2) ?? 0);
    const magnetic = gatherRows(
      electric,
      partners,
      Float64Array.from(waves, (wave) => (waveAt(wave).transverseElectric ? 1 / size : size)),
    );
    functionSigns.forEach((sign, index) => {
      const put = (column: number, source: Matrix, factor: number): void => {
        columnOf(rows, column).set(columnOf(source, index));
        scaleColumn(rows, column, sign * factor);
      };
      put(index, electric, Math.sqrt(impedance));
      if (index >= metalFunctions)
        put(functionSigns.length + index - metalFunctions, magnetic, 1 / Math.sqrt(impedance));
    });
  });
  return { degree, waves, rows };
}

/** F, with R = FᵀF. */
export function radiationRows(shapes: WaveShapes, size: number): Matrix {
  return gatherRows(shapes.rows, [...shapes.waves.keys()], waveScales(shapes, size));
}
