import { atPlace, formatQuantity, InputError, SPEED_OF_LIGHT, type Place } from '#lib/core';
import type { Vector3 } from '#lib/numerics';
import { boxAround, BoxTree } from './boxes.js';
import type { Conductor, MeshOptions } from './inputs.js';
import { checkLength } from './scale.js';
import { formatLength, longestSide } from './space.js';
import { triangleOf, type Facets } from './topology.js';

/** Applies when the caller names no limit, so that a slip still cannot exhaust the memory. */
const MOST_UNKNOWNS_EVER = 500_000;
/** Ten times what the solver can take, since corners vanish where polygons are joined. */
const MOST_CORNERS = 20_000;
const MOST_CLOSE_PAIRS = 500_000;
/** With the layers along its sides. */
const UNKNOWNS_A_CORNER = 10;
/** Past this, the size of the triangles is the cause. */
const MOST_UNKNOWNS_A_CORNER = 30;
const FEWER_CORNERS = 'Draw curves with tens of corners, and leave out fine detail.';
/** Edges longer than this part of a wavelength cannot follow the current. */
const COARSEST = 1 / 4;

export function checkMaxEdge(maxEdge: number, place?: Place): void {
  if (!(maxEdge > 0)) throw new InputError('maxEdge must be a length above zero.', place);
  checkLength('maxEdge', maxEdge, place);
}

/** `count` is of the polygons' corners, and of the crossings of their sides that have been found so far. */
export function checkCorners(count: number, place?: Place): void {
  if (count > MOST_CORNERS)
    throw new InputError(
      `The polygons have more than ${MOST_CORNERS} corners and crossings, which is the limit. ${FEWER_CORNERS}`,
      place,
    );
}

/** Every two sides whose boxes meet. Long sides that crowd each other make this quadratic, so it has a limit. */
export function* closePairs(
  sides: readonly (readonly Vector3[])[],
  tolerance: number,
  place?: Place,
): Generator<[number, number]> {
  let count = 0;
  for (const pair of new BoxTree(sides.map((side) => boxAround(side, tolerance))).pairs()) {
    if (++count > MOST_CLOSE_PAIRS)
      throw new InputError(
        `The ${sides.length} sides of the polygons crowd too closely to be meshed. ${FEWER_CORNERS}`,
        place,
      );
    yield pair;
  }
}

/** Refuses before the mesh is whole. An estimate only a little over the limit is left to the true count. */
export function refuseEstimate(estimate: number, options: MeshOptions, corners: number = 0): void {
  const limit = options.mostUnknowns ?? MOST_UNKNOWNS_EVER;
  if (estimate > 1.1 * limit)
    throw tooMany(`would have about ${Number(estimate.toPrecision(2))}`, estimate, options, corners);
}

/** The options have the `maxEdge` that the polygons were meshed at, if there are any. */
export function checkUnknowns(count: number, options: MeshOptions, corners: number): void {
  if (count > (options.mostUnknowns ?? MOST_UNKNOWNS_EVER)) throw tooMany(`has ${count}`, count, options, corners);
  if (count === 0)
    throw new InputError(
      'No two triangles of the mesh share an edge, so no current can flow. Mesh the metal more finely.',
      options.place,
    );
}

function tooMany(has: string, count: number, options: MeshOptions, corners: number): InputError {
  const { maxEdge, mostUnknowns: limit = MOST_UNKNOWNS_EVER } = options;
  const remedy =
    maxEdge === undefined
      ? 'Export a coarser mesh file.'
      : UNKNOWNS_A_CORNER * corners > limit / 2 && count < MOST_UNKNOWNS_A_CORNER * corners
        ? `The polygons have ${corners} corners, and each costs about ${UNKNOWNS_A_CORNER}. ${FEWER_CORNERS}`
        : `Raise mesh.maxEdge from ${formatLength(maxEdge)} to ${formatLength(1.2 * maxEdge * Math.sqrt(count / limit))} or more, check the units and the highest frequency, or leave out fine detail.`;
  return new InputError(`The mesh ${has} unknowns, and the limit is ${limit}. ${remedy}`, options.place);
}

export function warnOfCoarseMesh(
  { points, faces }: Facets,
  conductors: readonly Conductor[],
  options: MeshOptions,
): void {
  const wavelength = SPEED_OF_LIGHT / options.highestFrequency / (options.refractiveIndex ?? 1);
  const lengths = faces.map((face) => longestSide(triangleOf(points, face)));
  const worst = lengths.reduce((best, length, index) => (length > lengths[best] ? index : best), 0);
  if (lengths[worst] <= COARSEST * wavelength) return;
  const conductor = conductors[faces[worst].owner];
  const [place, remedy] =
    'mesh' in conductor ? [conductor.place, 'Export a mesh with edges of'] : [options.place, 'Lower mesh.maxEdge to'];
  const finding = `The mesh has edges of ${formatLength(lengths[worst])}, ${(lengths[worst] / wavelength).toFixed(2)} wavelengths at ${formatQuantity(options.highestFrequency, 'Hz')}: results there are not reliable.`;
  options.warn?.(atPlace(place, `${finding} ${remedy} ${formatLength(wavelength / 10)}.`));
}
