import { vector3, type Vector3 } from '#lib/numerics';
import type { Conductor } from './inputs.js';
import { ringsOf } from './mesher/outline.js';
import { encloses, flatten, heightAbove, type Plane } from './mesher/plane.js';
import { areaVector, distanceToSegment, sidesOf } from './space.js';
import { facetsOf, triangleOf } from './topology.js';

const { add, cross, distance, dot, length, scale, subtract, unit } = vector3;

/** A polygon, or a triangle of a mesh file: metal as it is before meshing. */
export interface FlatPart {
  readonly owner: number;
  readonly plane: Plane;
  /** The boundary, then the holes. */
  readonly rings: readonly (readonly Vector3[])[];
}

/** Parts without area are left for the mesher to refuse. */
export function flatPartsOf(conductors: readonly Conductor[]): FlatPart[] {
  return conductors.flatMap((conductor, owner) => {
    if (!('mesh' in conductor)) return partWithin(ringsOf(conductor), owner);
    const { points, faces } = facetsOf(conductor.mesh);
    return faces.flatMap((face) => partWithin([triangleOf(points, face)], owner));
  });
}

function partWithin(rings: FlatPart['rings'], owner: number): FlatPart[] {
  const [boundary] = rings;
  const [origin] = boundary;
  const area = sidesOf(boundary)
    .map(([from, to]) => areaVector([origin, from, to]))
    .reduce(add);
  if (!(length(area) > 0)) return [];
  const furthest = boundary.reduce((a, b) => (distance(b, origin) > distance(a, origin) ? b : a));
  const [first, normal] = [unit(subtract(furthest, origin)), unit(area)];
  return [{ owner, rings, plane: { origin, first, second: cross(normal, first), normal } }];
}

export function distanceToMetal(point: Vector3, parts: readonly FlatPart[]): number {
  const toPart = ({ plane, rings }: FlatPart): number => {
    const flat = flatten(plane, point);
    const over = rings.every(
      (ring, index) =>
        encloses(
          ring.map((corner) => flatten(plane, corner)),
          flat,
        ) ===
        (index === 0),
    );
    if (over) return Math.abs(heightAbove(plane, point));
    return rings.flatMap(sidesOf).reduce((least, side) => Math.min(least, distanceToSegment(point, ...side)), Infinity);
  };
  return parts.reduce((least, part) => Math.min(least, toPart(part)), Infinity);
}

/** The directions, square to the unit vector `along`, in which a sheet ends at `point`. An open edge has one. */
export function waysOff(point: Vector3, along: Vector3, parts: readonly FlatPart[], tolerance: number): Vector3[] {
  const near = parts.filter((part) => distanceToMetal(point, [part]) <= 4 * tolerance);
  const isMetal = (way: Vector3, steps: number): boolean =>
    distanceToMetal(add(point, scale(way, steps * tolerance)), near) <= tolerance;
  const ways = near
    .filter(({ plane }) => Math.abs(dot(plane.normal, along)) < 1e-3)
    .flatMap(({ plane }) => [1, -1].map((sign) => scale(unit(cross(plane.normal, along)), sign)))
    .filter((way) => isMetal(way, -3) && !isMetal(way, 3));
  return ways.filter((way, index) => ways.findIndex((other) => distance(way, other) < 1e-3) === index);
}

/** Whether a side of the ring comes within `margin` of the box from `low` to `high`. */
export function passesThrough(ring: readonly Vector3[], low: Vector3, high: Vector3, margin: number): boolean {
  return sidesOf(ring).some(([from, to]) => {
    let [first, last] = [0, 1];
    for (const axis of [0, 1, 2]) {
      const stops = [low[axis] - margin, high[axis] + margin].map(
        (wall) => (wall - from[axis]) / (to[axis] - from[axis]),
      );
      [first, last] = [Math.max(first, Math.min(...stops)), Math.min(last, Math.max(...stops))];
    }
    return first <= last;
  });
}
