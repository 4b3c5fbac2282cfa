import { InputError, type Place } from '#lib/core';
import { vector3, type Vector3 } from '#lib/numerics';
import { boxAround, type Box } from '../boxes.js';
import type { PolygonConductor } from '../inputs.js';
import { closePairs } from '../limits.js';
import { across, between, crossingOf, distanceToSegment, formatLength, formatPoint, sidesOf } from '../space.js';
import { areaOf, encloses, flatten, heightAbove, type Plane, type Point2 } from './plane.js';

const { add, cross, distance, length, scale, subtract, unit } = vector3;

/** A polygon that has been checked. */
export interface Outline {
  readonly owner: number;
  readonly place?: Place;
  readonly plane: Plane;
  readonly box: Box;
  /** Less its holes; too low where holes overlap. */
  readonly area: number;
  /** The boundary, then the holes. */
  readonly rings: readonly (readonly Vector3[])[];
  readonly flatRings: readonly (readonly Point2[])[];
}

/** The outlines of one plane. Its metal is their union. */
export interface Sheet {
  readonly plane: Plane;
  readonly outlines: Outline[];
}

/** The boundary, then the holes. */
export function ringsOf({ polygon, holes = [] }: PolygonConductor): (readonly Vector3[])[] {
  return [polygon, ...holes];
}

export function outlineOf(conductor: PolygonConductor, owner: number, tolerance: number): Outline {
  const { place } = conductor;
  const refusal = (ring: number, reason: string): InputError =>
    new InputError(`${ring === 0 ? 'The polygon' : `Hole ${ring}`} ${reason}`, place);

  const rings = ringsOf(conductor).map((corners, ring) => {
    const distinct = corners.filter(
      (corner, index) => distance(corner, corners[(index + 1) % corners.length]) > tolerance,
    );
    if (new Set(corners.map(String)).size < 3) throw refusal(ring, 'needs at least three different corners.');
    if (distinct.length < 3)
      throw refusal(
        ring,
        `is too thin or too small: at the size of this design, points within ${formatLength(tolerance)} are one. Check the coordinates.`,
      );
    if (planeThrough(distinct, tolerance) === undefined)
      throw refusal(ring, 'has no area: its corners lie on one line. Give a wire a width, as a strip.');
    return distinct;
  });
  const plane = planeThrough(rings[0], tolerance) as Plane;
  const flatRings = rings.map((corners) => corners.map((corner) => flatten(plane, corner)));

  rings.forEach((corners, ring) => {
    const heights = corners.map((corner) => heightAbove(plane, corner));
    const worst = greatest(corners, (corner) => Math.abs(heightAbove(plane, corner)));
    if (Math.abs(heightAbove(plane, worst)) > tolerance) {
      const spread = formatLength(Math.max(...heights) - Math.min(...heights));
      if (ring > 0)
        throw refusal(
          ring,
          `is not in the polygon's plane: its corner ${formatPoint(worst)} is ${formatLength(Math.abs(heightAbove(plane, worst)))} from it.`,
        );
      throw refusal(
        ring,
        `is not flat: its corners are up to ${spread} out of one plane. Correct them, or give each flat part as a polygon of its own.`,
      );
    }
    const crossing = firstCrossing(sidesOf(corners), tolerance, place);
    if (crossing !== undefined)
      throw refusal(ring, `crosses itself at ${formatPoint(crossing)}. List its corners in order round its edge.`);
    if (ring === 0) return;
    const outside = (point: Vector3): boolean =>
      !encloses(flatRings[0], flatten(plane, point)) &&
      sidesOf(rings[0]).every(([from, to]) => distanceToSegment(point, from, to) > tolerance);
    const stray =
      sidesOf(corners)
        .flatMap(([from, to]) => [from, between(from, to, 0.5)])
        .find(outside) ?? firstCrossing([...sidesOf(rings[0]), ...sidesOf(corners)], tolerance, place);
    if (stray !== undefined)
      throw refusal(
        ring,
        `reaches outside its polygon at ${formatPoint(stray)}. Keep it inside, or draw a notch with the polygon's own corners.`,
      );
    if (areaOf(flatRings[ring]) > (1 - 1e-9) * areaOf(flatRings[0]))
      throw refusal(ring, 'takes up the whole polygon, and leaves no metal.');
  });
  const area = flatRings.map(areaOf).reduce((left, hole) => left - hole);
  return { owner, place, plane, box: boxAround(rings[0], tolerance), area, rings, flatRings };
}

/** The largest outline of a sheet gives it its plane, being the least tilted by rounding. */
export function sheetsOf(outlines: readonly Outline[], tolerance: number): Sheet[] {
  const sheets: Sheet[] = [];
  for (const outline of outlines.toSorted((a, b) => b.area - a.area)) {
    const sheet = sheets.find(({ plane }) => outline.rings[0].every((corner) => liesIn(plane, corner, tolerance)));
    if (sheet === undefined) sheets.push({ plane: outline.plane, outlines: [outline] });
    else sheet.outlines.push(outline);
  }
  return sheets;
}

export function liesIn(plane: Plane, point: Vector3, tolerance: number): boolean {
  return Math.abs(heightAbove(plane, point)) <= tolerance;
}

/** The outline whose metal is at `point`, or at its projection on the sheet. */
export function outlineAt(sheet: Sheet, point: Vector3): Outline | undefined {
  return sheet.outlines.find(({ plane, flatRings }) => {
    const flat = flatten(plane, point);
    return flatRings.every((ring, index) => encloses(ring, flat) === (index === 0));
  });
}

function planeThrough(corners: readonly Vector3[], tolerance: number): Plane | undefined {
  const start = greatest(corners, (corner) => distance(corner, corners[0]));
  const first = unit(
    subtract(
      greatest(corners, (corner) => distance(corner, start)),
      start,
    ),
  );
  const widest = greatest(
    corners.map((corner) => across(subtract(corner, start), first)),
    length,
  );
  if (length(widest) <= tolerance) return undefined;
  const plane = { origin: start, first, second: unit(widest), normal: cross(first, unit(widest)) };
  const heights = corners.map((corner) => heightAbove(plane, corner));
  return { ...plane, origin: add(start, scale(plane.normal, (Math.min(...heights) + Math.max(...heights)) / 2)) };
}

function greatest(points: readonly Vector3[], measure: (point: Vector3) => number): Vector3 {
  return points.reduce((best, point) => (measure(point) > measure(best) ? point : best));
}

function firstCrossing(sides: readonly [Vector3, Vector3][], tolerance: number, place?: Place): Vector3 | undefined {
  for (const [first, second] of closePairs(sides, tolerance, place)) {
    const crossing = crossingOf(...sides[first], ...sides[second], 2 * tolerance);
    if (crossing !== undefined) return crossing;
  }
  return undefined;
}
