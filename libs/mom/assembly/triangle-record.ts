import { at, get } from '../../numerics/assembly/vectors';

// Offsets, in doubles, into a triangle's record; ../src/surface.ts writes them. Edge i runs from corner i to the next.
export const CORNERS = 0;
export const TANGENTS = 9;
export const OUTWARDS = 18;
export const NORMAL = 27;
export const CENTROID = 30;
export const AREA = 33;
/** From the centroid to the furthest corner. */
export const RADIUS = 34;
const RECORD_LENGTH = 35;

export function triangleAt(records: usize, triangle: i32): usize {
  return at(records, RECORD_LENGTH * triangle);
}

/** Between two points of records. */
export function squaredDistance(a: usize, b: usize): f64 {
  const x = get(a, 0) - get(b, 0),
    y = get(a, 1) - get(b, 1),
    z = get(a, 2) - get(b, 2);
  return x * x + y * y + z * z;
}
