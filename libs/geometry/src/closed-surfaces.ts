import type { TriangleMesh } from './structure.js';
import { edgesOf, faceOf, facetsOf, type Edge } from './topology.js';

/** How many triangles are left when those with an open edge are peeled away, again and again. */
export function trianglesOnClosedSurfaces(mesh: TriangleMesh): number {
  const { faces } = facetsOf(mesh);
  const edges = edgesOf(faces);
  const edgesByFace = faces.map((): Edge[] => []);
  for (const edge of edges) for (const corner of edge.opposite) edgesByFace[faceOf(corner)].push(edge);
  const peeled = new Set<number>();
  for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
    const left = edge.opposite.map(faceOf).filter((face) => !peeled.has(face));
    if (left.length !== 1) continue;
    peeled.add(left[0]);
    edges.push(...edgesByFace[left[0]]);
  }
  return faces.length - peeled.size;
}
