import { atPlace, InputError, type Place, type Warn } from '#lib/core';
import { vector3, type Vector3 } from '#lib/numerics';
import { boxAround, BoxTree } from '../boxes.js';
import {
  areaVector,
  between,
  crossingOf,
  distanceToTriangle,
  formatLength,
  formatPoint,
  longestSide,
  sidesOf,
  type Triangle,
} from '../space.js';
import { triangleOf, type Facets } from '../topology.js';

/**
 * The longest edge that can follow the fields of another surface, in their distance. A body's currents must give back
 * the near field of metal: at 4 a dipole's impedance errs by about 1 Ω, at 8 by up to 6 Ω, and at 14 by up to 20 Ω.
 */
const LONGEST_EDGE = { besideMetal: 6, otherwise: 20 };

/**
 * Refuses a body that touches or cuts itself, another body or the metal. A face's `owner` is its body's number, or −1
 * for metal.
 */
export function checkClearance(
  { points, faces }: Facets,
  places: readonly (Place | undefined)[],
  tolerance: number,
  warn?: Warn,
): void {
  const triangles = faces.map((face) => triangleOf(points, face));
  const edges = triangles.map(longestSide);
  const boxes = triangles.map((triangle, at) => boxAround(triangle, edges[at] / LONGEST_EDGE.besideMetal));
  const roughest = new Map<number, { share: number; finding: string }>();
  for (const [first, second] of new BoxTree(boxes).pairs()) {
    // The metal's faces come first.
    const [other, body] = [faces[first].owner, faces[second].owner];
    if (body < 0 || faces[first].corners.some((corner) => faces[second].corners.includes(corner))) continue;
    const { point, distance } = nearestOf(triangles[first], triangles[second], tolerance);
    if (distance <= tolerance) throw new InputError(describeContact(other, body, point), places[body]);
    if (other === body) continue;
    for (const [edge, ratio, whose] of [
      [edges[second], other < 0 ? LONGEST_EDGE.besideMetal : LONGEST_EDGE.otherwise, 'its'],
      [edges[first], LONGEST_EDGE.otherwise, "the other's"],
    ] as const) {
      const share = edge / (ratio * distance);
      if (share <= (roughest.get(body)?.share ?? 1)) continue;
      const finding = `At ${formatPoint(point)} the body is ${formatLength(distance)} from ${other < 0 ? 'the metal' : 'another'}, and ${whose} edges are ${formatLength(edge)} long: results are rough unless the edges there are under ${formatLength(ratio * distance)}. Lower maxEdge.`;
      roughest.set(body, { share, finding });
    }
  }
  for (const [body, { finding }] of roughest) warn?.(atPlace(places[body], finding));
}

function describeContact(other: number, body: number, point: Vector3): string {
  const where = formatPoint(point);
  if (other === body) return `The body's surface cuts through itself at ${where}.`;
  if (other >= 0)
    return `The body touches or cuts through body ${other + 1} at ${where}. Bodies that share a face are not supported: part them, or put one wholly inside the other.`;
  return `Metal touches or cuts through the body's surface at ${where}. Metal printed on a dielectric, or passing through one, is not supported: it must lie wholly outside the body or wholly inside.`;
}

function nearestOf(first: Triangle, second: Triangle, tolerance: number): { point: Vector3; distance: number } {
  const candidates = [
    [first, second],
    [second, first],
  ].flatMap(([own, other]) => {
    const heights = own.map((corner) => vector3.dot(vector3.subtract(corner, other[0]), areaVector(other)));
    const piercings = sidesOf([0, 1, 2]).flatMap(([from, to]) =>
      heights[from] * heights[to] < 0
        ? [between(own[from], own[to], heights[from] / (heights[from] - heights[to]))]
        : [],
    );
    return [...own, ...piercings].map((point) => ({ point, distance: distanceToTriangle(point, other) }));
  });
  const crossings = sidesOf(first).flatMap(([a, b]) =>
    sidesOf(second).flatMap(([c, d]) => {
      const point = crossingOf(a, b, c, d, tolerance);
      return point ? [{ point, distance: 0 }] : [];
    }),
  );
  return [...candidates, ...crossings].reduce((a, b) => (b.distance < a.distance ? b : a));
}
