import { InputError } from '#lib/core';
import { boxAround, diagonalOf } from './boxes.js';
import { refuseUnjoinedContact, warnOfNearMisses } from './contacts.js';
import { checkGapLine, locateGaps } from './gaps.js';
import { checkAboveGround, placeOnGround, snapToGround, warnOfGroundMisses } from './ground.js';
import type { Conductor, GapLine, MeshOptions } from './inputs.js';
import { checkCorners, checkMaxEdge, checkUnknowns, warnOfCoarseMesh } from './limits.js';
import { mend, withoutLoosePoints } from './mending.js';
import { defaultMaxEdge, meshPolygons } from './mesher/mesh-polygons.js';
import { outlineOf, ringsOf } from './mesher/outline.js';
import { createRwgBasis } from './rwg.js';
import { checkLength, checkNearOrigin } from './scale.js';
import type { Structure } from './structure.js';
import { tolerancesFor } from './tolerances.js';
import { facetsOf, meshOf } from './topology.js';

/** Meshes the conductors, joins them where they touch, and finds the gaps. */
export function buildStructure(
  conductors: readonly Conductor[],
  gaps: readonly GapLine[],
  options: MeshOptions,
): Structure {
  checkNumbers(conductors, gaps, options);
  const { ground, warn } = options;
  const imported = conductors.flatMap((conductor, owner) =>
    'mesh' in conductor ? [facetsOf(conductor.mesh, owner)] : [],
  );
  const rings = conductors.flatMap((conductor) => ('mesh' in conductor ? [] : ringsOf(conductor)));
  checkCorners(rings.flat().length, options.place);
  const { joining, gap: gapTolerance, nearMiss } = tolerancesFor(rings, imported, ground);
  const files = imported.map((file) => placeOnGround(file, conductors, ground, joining));
  const outlines = conductors.flatMap((conductor, owner) => {
    if ('mesh' in conductor) return [];
    const [polygon, ...holes] = ringsOf(conductor).map((ring) => snapToGround(ring, ground, joining));
    const outline = outlineOf({ ...conductor, polygon, holes }, owner, joining);
    checkAboveGround(polygon, ground, owner, conductor);
    return [outline];
  });
  for (const gap of gaps) checkGapLine(gap, gapTolerance);

  const maxEdge =
    outlines.length === 0
      ? undefined
      : (options.maxEdge ??
        defaultMaxEdge(outlines, options.highestFrequency * (options.refractiveIndex ?? 1), ground));
  const meshed =
    maxEdge === undefined
      ? []
      : [withoutLoosePoints(meshPolygons(outlines, gaps, files, joining, { ...options, maxEdge }))];
  const joined = files.length === 0 ? meshed[0] : mend([...files, ...meshed], joining);
  const facets = placeOnGround(joined, conductors, ground, joining);
  const mesh = meshOf(facets);
  const basis = createRwgBasis(mesh, ground);
  checkUnknowns(basis.count, { ...options, maxEdge }, rings.flat().length);
  refuseUnjoinedContact(facets, conductors, joining);
  if (warn !== undefined) warnOfNearMisses(facets, conductors, joining, nearMiss, warn);
  if (warn !== undefined && ground !== undefined) warnOfGroundMisses(facets, conductors, ground, nearMiss, warn);
  warnOfCoarseMesh(facets, conductors, options);
  return {
    mesh,
    basis,
    gaps: locateGaps(gaps, facets, basis, gapTolerance, options),
    ...(ground !== undefined && { ground }),
  };
}

function checkNumbers(
  conductors: readonly Conductor[],
  gaps: readonly GapLine[],
  { maxEdge, highestFrequency, ground, place }: MeshOptions,
): void {
  if (conductors.length === 0) throw new InputError('There is no metal: give at least one conductor.', place);
  if (maxEdge !== undefined) checkMaxEdge(maxEdge, place);
  if (!(highestFrequency > 0 && highestFrequency < Infinity))
    throw new InputError('The highest frequency must be above zero.', place);
  if (!Number.isFinite(ground ?? 0)) throw new InputError('The z of the ground plane is not a number.', place);
  const drawn = conductors.map((conductor) => ({
    place: conductor.place,
    points: 'mesh' in conductor ? facetsOf(conductor.mesh).points : ringsOf(conductor).flat(),
  }));
  for (const { points, place } of drawn) {
    if (!points.flat().every(Number.isFinite))
      throw new InputError('The conductor has a coordinate that is not a number.', place);
  }
  const size = diagonalOf(boxAround(drawn.flatMap(({ points }) => points)));
  // Metal of no size at all gets a better message later.
  if (size === 0) return;
  checkLength('The size of the metal', size, conductors[0].place);
  for (const { points, place } of drawn) checkNearOrigin('The conductor', points, size, place);
  for (const { name, from, to, place } of gaps) {
    if (![...from, ...to].some(Number.isNaN)) checkNearOrigin(`Gap "${name}"`, [from, to], size, place);
  }
}
