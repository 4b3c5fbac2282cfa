import type { Vector3 } from '#lib/numerics';
import { boxAround, BoxTree, diagonalOf } from './boxes.js';
import { centroidOf, distanceToSegment, fractionAlong, leastHeight, sidesOf } from './space.js';
import { edgeKey, edgesOf, triangleOf, type Face, type Facets } from './topology.js';
import { Welder } from './welder.js';

/** A mended mesh, and where each kind of fault was. */
export interface Mended extends Facets {
  readonly degenerate: readonly Vector3[];
  readonly repeated: readonly Vector3[];
  readonly hanging: readonly Vector3[];
}

/** What rounding to single precision or six digits can move a point of a file by. */
export function fileTolerance(points: readonly Vector3[]): number {
  const extent = diagonalOf(boxAround(points));
  const reach = diagonalOf(boxAround([...points, [0, 0, 0]]));
  return Math.min(2e-6 * reach, 1e-4 * extent);
}

/** Makes one conforming mesh: welds vertices, drops triangles that have no area or repeat, and splits at hanging nodes. */
export function mend(parts: readonly Facets[], tolerance: number): Mended {
  const welder = new Welder(tolerance);
  const degenerate: Vector3[] = [];
  const repeated: Vector3[] = [];
  const seen = new Set<string>();
  const faces: Face[] = [];
  for (const part of parts) {
    const numbers = part.points.map((point) => welder.add(point));
    for (const { corners, owner } of part.faces) {
      const face: Face = { corners: [numbers[corners[0]], numbers[corners[1]], numbers[corners[2]]], owner };
      const triangle = triangleOf(welder.points, face);
      const key = face.corners.toSorted((a, b) => a - b).join();
      if (!(leastHeight(triangle) > tolerance)) degenerate.push(centroidOf(triangle));
      else if (seen.has(key)) repeated.push(centroidOf(triangle));
      else faces.push(face);
      seen.add(key);
    }
  }
  const { points } = welder;
  const nodes = hangingNodes({ points, faces }, tolerance);
  const hanging = [...new Set([...nodes.values()].flat())].map((node) => points[node]);
  const conforming = faces.flatMap((face) => splitAtNodes(face, points, nodes));
  return { ...withoutLoosePoints({ points, faces: conforming }), degenerate, repeated, hanging };
}

/** By edge, the vertices that lie inside it. */
function hangingNodes({ points, faces }: Facets, tolerance: number): Map<number, number[]> {
  const suspects = [...new Set(faces.flatMap((face) => face.corners))];
  const tree = new BoxTree(suspects.map((vertex) => boxAround([points[vertex]], tolerance)));
  const nodes = new Map<number, number[]>();
  for (const { from, to } of edgesOf(faces)) {
    const inside = tree
      .meeting(boxAround([points[from], points[to]]))
      .map((index) => suspects[index])
      .filter(
        (vertex) =>
          vertex !== from && vertex !== to && distanceToSegment(points[vertex], points[from], points[to]) <= tolerance,
      );
    if (inside.length > 0) nodes.set(edgeKey(from, to), inside);
  }
  return nodes;
}

function splitAtNodes(
  face: Face,
  points: readonly Vector3[],
  nodes: ReadonlyMap<number, number[]>,
  done: readonly number[] = [],
): Face[] {
  for (const [side, [from, to]] of sidesOf(face.corners).entries()) {
    const edge = edgeKey(from, to);
    const inside = nodes.get(edge);
    if (inside === undefined || done.includes(edge)) continue;
    const along = (node: number): number => fractionAlong(points[node], points[from], points[to]);
    const chain = [from, ...inside.toSorted((a, b) => along(a) - along(b)), to];
    const apex = face.corners[(side + 2) % 3];
    return chain
      .slice(1)
      .flatMap((end, index) =>
        splitAtNodes({ ...face, corners: [chain[index], end, apex] }, points, nodes, [...done, edge]),
      );
  }
  return [face];
}

export function withoutLoosePoints({ points, faces }: Facets): Facets {
  const used = new Set(faces.flatMap((face) => face.corners));
  let count = 0;
  const numbers = points.map((_, index) => (used.has(index) ? count++ : -1));
  return {
    points: points.filter((_, index) => used.has(index)),
    faces: faces.map(({ corners: [a, b, c], owner }) => ({ corners: [numbers[a], numbers[b], numbers[c]], owner })),
  };
}
