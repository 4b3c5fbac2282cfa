// The magnetic-field equation of closed metal: its matrix, and what incident waves put on its right side.
import { FREE_SPACE_IMPEDANCE } from '#lib/core';
import {
  allocateMatrix,
  columnOf,
  complex,
  doublesAt,
  gaussLegendre,
  mirrorLower,
  product,
  scaleColumn,
  vector3,
  zeros,
} from '#lib/numerics';
import type { ComplexParts, Matrix, Vector3 } from '#lib/numerics';
import { wavePatterns } from '#lib/radiation';
import { defineAssembly } from '../assembly.js';
import { entriesOfOverlap } from '../metal.js';
import { nearPairsOf } from '../near-pairs.js';
import { pointsOf, SIX_POINTS } from '../quadrature.js';
import type { WaveShapes } from '../spherical-waves.js';
import { RECORD_LENGTH } from '../surface.js';
import { CURL_CORRECTION_BYTES, type BodyOperator, type ClosedMetal } from './operator.js';
import { ROWS, Strip, type Fill } from './strip.js';

const { add, cross, dot, scale, subtract } = vector3;

const assembleTurnedCurl = defineAssembly(
  'fill the magnetic-field equation',
  (fill: Fill & { readonly closed: ClosedMetal }) => {
    const { sides, shares, turnedCurls } = fill.closed;
    const strip = new Strip(fill, complex(fill.size));
    return (triangle) => {
      if (sides[triangle] === 0) return () => undefined;
      const pairs = nearPairsOf(turnedCurls, triangle, CURL_CORRECTION_BYTES);
      strip.integrateTurned(triangle, { ...pairs, corrections: 0, ofCurls: pairs.corrections });
      return (corner, unknown, sign) => {
        const factor = (-FREE_SPACE_IMPEDANCE / (4 * Math.PI)) * sign * sides[triangle] * shares[unknown];
        strip.add(ROWS.curls, corner, complex(factor), unknown, [0, shares.length, 0]);
      };
    };
  },
);

/** Turns the lower triangles of the EFIE's matrix into the transpose of (1 − s) EFIE + s η₀ (J/2 − n × K J), for each function's share s. */
export function combineWithMagneticField(
  target: ComplexParts,
  operator: BodyOperator,
  closed: ClosedMetal,
  size: number,
): void {
  for (const matrix of [target.re, target.im]) {
    mirrorLower(matrix);
    closed.shares.forEach((share, column) => scaleColumn(matrix, column, 1 - share));
  }
  const [rows, columns, values] = entriesOfOverlap(closed.overlap);
  values.forEach(
    (value, at) =>
      (columnOf(target.re, columns[at])[rows[at]] += (FREE_SPACE_IMPEDANCE / 2) * closed.shares[columns[at]] * value),
  );
  assembleTurnedCurl(operator.reactance.surface, { operator, size, target, region: operator.regions[0], closed });
}

interface PlaneWaves {
  readonly records: number;
  readonly closed: ClosedMetal;
  readonly size: number;
  /** Where each comes from, and its η₀H for the θ and for the φ polarisation. */
  readonly directions: readonly (readonly [Vector3, Vector3, Vector3])[];
  /** Four rows for each: re and im of both polarisations. */
  readonly tested: Matrix;
}

const testPlaneWaves = defineAssembly(
  'test plane waves',
  ({ records, closed, size, directions, tested }: PlaneWaves) =>
    (triangle) => {
      const record = doublesAt(records + 8 * RECORD_LENGTH * triangle, 9);
      const corners = [0, 1, 2].map((corner) => vector3.at(record, corner));
      const normal = scale(
        vector3.unit(cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]))),
        closed.sides[triangle],
      );
      const points = pointsOf(SIX_POINTS).map(({ shares, weight }) => ({
        weight,
        place: corners.map((corner, at) => scale(corner, shares[at])).reduce(add),
      }));
      const sums = new Float64Array(3 * tested.rows);
      directions.forEach(([from, ...fields], direction) => {
        const currents = fields.map((field) => cross(normal, field));
        for (const { weight, place } of points) {
          const [cosine, sine] = [Math.cos(size * dot(from, place)), Math.sin(size * dot(from, place))];
          for (let entry = 0; entry < 6; entry++) {
            const value =
              (weight / 2) * (dot(place, currents[entry & 1]) - dot(corners[entry >> 1], currents[entry & 1]));
            const at = (entry >> 1) * tested.rows + 4 * direction + 2 * (entry & 1);
            sums[at] += value * cosine;
            sums[at + 1] += value * sine;
          }
        }
      });
      return (corner, unknown, sign) => {
        const column = columnOf(tested, unknown);
        for (let row = 0; row < column.length; row++) column[row] += sign * sums[corner * tested.rows + row];
      };
    },
);

/**
 * ∫ f·n × η₀H over j, for the incident wave whose ∫ f·E is each row of F. A regular wave is a sum of plane ones, weighted
 * by the conjugate of its pattern.
 */
export function turnedMagneticRows(
  { reactance: { surface } }: BodyOperator,
  closed: ClosedMetal,
  { degree, waves }: WaveShapes,
  size: number,
): Matrix {
  const turns = 2 * degree + 4;
  const angles = gaussLegendre(degree + 2).flatMap(({ node, weight }) =>
    Array.from({ length: turns }, (_, turn) => ({
      theta: Math.acos(node),
      phi: (2 * Math.PI * turn) / turns,
      weight: (2 * Math.PI * weight) / turns,
    })),
  );
  const weights = allocateMatrix(waves.length, 4 * angles.length);
  const directions = angles.map(({ theta, phi, weight }, direction): PlaneWaves['directions'][number] => {
    const patterns = wavePatterns(degree, theta, phi);
    [0, 1, 2, 3].forEach((entry) =>
      columnOf(weights, 4 * direction + entry).set(
        Float64Array.from(
          waves,
          (wave) =>
            ((-size * weight) / (4 * Math.PI)) *
            patterns[wave][entry < 2 ? 'theta' : 'phi'][entry % 2 === 0 ? 're' : 'im'],
        ),
      ),
    );
    const alongTheta: Vector3 = [Math.cos(theta) * Math.cos(phi), Math.cos(theta) * Math.sin(phi), -Math.sin(theta)];
    const alongPhi: Vector3 = [-Math.sin(phi), Math.cos(phi), 0];
    return [cross(alongTheta, alongPhi), scale(alongPhi, -1), alongTheta];
  });
  const tested = zeros(4 * angles.length, surface.unknowns);
  testPlaneWaves(surface, { records: surface.records, closed, size, directions, tested });
  return product(weights, tested);
}
