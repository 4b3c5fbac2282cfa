import { vector3, type Vector3 } from '#lib/numerics';
import { boxAround, BoxTree } from '../boxes.js';
import { areaVector, between, centroidOf, distanceToSegment, longestSide, sidesOf } from '../space.js';
import { edgeKey, edgesOf, faceOf, triangleOf, type Facets } from '../topology.js';
import { crossSymmetricCells, mirrorDiagonals, type Patch } from './diagonals.js';
import { latticeWithin, principalFrame } from './lattice.js';
import type { LayeredFrame } from './layers.js';
import { outlineAt, type Sheet } from './outline.js';
import { flatten, type Plane } from './plane.js';
import { SPACING, type Sizing } from './sizing.js';
import { linkKey, Renumbering, triangulate, type Corners, type Link } from './triangulation.js';
import { bordersOf } from './wire.js';

const { add, distance, dot, scale } = vector3;

/** A lattice node keeps this part of the spacing from every wire and layer. */
const LATTICE_CLEARANCE = 0.53;
/** An edge this many times the wanted size is halved, if its middle is this part of its length from every wire and layer. */
const OVERSIZE = 1.35;
const SPLIT_CLEARANCE = 0.23;
/** Smoothing can lengthen edges, so the last rounds only split. */
const SMOOTHED_ROUNDS = 12;
const MOST_ROUNDS = 60;

/**
 * Triangulates one sheet. New points are appended to `points`, which begins with the frame's. `checkCount` hears how
 * many triangles there are so far.
 */
export function fillSheet(
  frame: LayeredFrame,
  sheet: Sheet,
  index: number,
  sizing: Sizing,
  points: Vector3[],
  checkCount: (triangles: number) => void,
): Facets['faces'] {
  const numbering = new Renumbering();
  const wires = frame.wires.filter((wire) => bordersOf(wire, index).length > 0);
  if (wires.length === 0) return [];
  const walls = wires.map(({ from, to }) => numbering.link([from, to]));
  const borders = wires.flatMap((wire) => bordersOf(wire, index)).map((link) => numbering.link(link));
  const guides = frame.guides[index].map((link) => numbering.link(link));
  const patch = new Filling(
    numbering.originals.map((original) => points[original]),
    walls,
    borders,
    guides,
    sheet.plane,
    sizing,
    checkCount,
  );
  patch.fill();

  const numbers = patch.points.map((point, local) => numbering.originals.at(local) ?? points.push(point) - 1);
  return patch.triangles.map((corners) => ({
    corners: [numbers[corners[0]], numbers[corners[1]], numbers[corners[2]]],
    owner: (outlineAt(sheet, centroidOf(triangleOf(patch.points, { corners }))) ?? sheet.outlines[0]).owner,
  }));
}

/** Every step treats all places at once, so that a symmetric sheet stays symmetric. */
class Filling implements Patch {
  triangles: Corners[] = [];
  readonly fixed: ReadonlySet<number>;
  private readonly firstFree: number;
  readonly plane: Plane;
  private readonly borders: ReadonlySet<number>;
  private readonly segments: [Vector3, Vector3][];
  private readonly tree: BoxTree;

  constructor(
    readonly points: Vector3[],
    private readonly walls: readonly Link[],
    borders: readonly Link[],
    private readonly guides: readonly Link[],
    plane: Plane,
    private readonly sizing: Sizing,
    private readonly checkCount: (triangles: number) => void,
  ) {
    this.firstFree = points.length;
    this.fixed = new Set([...walls, ...guides].map(([from, to]) => edgeKey(from, to)));
    this.borders = new Set(borders.map(linkKey));
    this.segments = [...walls, ...guides].map(([from, to]) => [points[from], points[to]]);
    this.tree = new BoxTree(this.segments.map((ends) => boxAround(ends)));
    this.plane = principalFrame(plane, this.segments.slice(0, walls.length));
  }

  fill(): void {
    this.insert([]);
    const spacing = SPACING * this.sizing.maxEdge;
    const lattice = latticeWithin(
      this.triangles.map((corners) => triangleOf(this.points, { corners })),
      this.plane,
      spacing,
    );
    this.insert(lattice.filter((node) => this.isClear(node, LATTICE_CLEARANCE * spacing)));
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (round < SMOOTHED_ROUNDS && this.points.length > this.firstFree) {
        this.smooth();
        this.smooth();
        this.insert([]);
      }
      const middles = this.middlesOfLongEdges();
      if (middles.length === 0) return crossSymmetricCells(this, this.sizing.centre);
      this.insert(middles);
    }
    throw new Error('The refinement does not end.');
  }

  private insert(nodes: readonly Vector3[]): void {
    for (const node of nodes) this.points.push(node);
    this.triangles = triangulate(
      this.points.map((point) => flatten(this.plane, point)),
      this.walls,
      this.guides,
    )
      .filter((region) => region.some((corners) => sidesOf(corners).some((link) => this.borders.has(linkKey(link)))))
      .flat();
    this.checkCount(this.triangles.length);
    mirrorDiagonals(this, this.sizing.centre);
    crossSymmetricCells(this, this.sizing.centre, this.firstFree);
  }

  private isClear(point: Vector3, clearance: number): boolean {
    return this.tree
      .meeting(boxAround([point], clearance))
      .every((segment) => distanceToSegment(point, ...this.segments[segment]) > clearance);
  }

  private middlesOfLongEdges(): Vector3[] {
    const { points, triangles, sizing } = this;
    const longest = triangles.map((corners) => longestSide(triangleOf(points, { corners })));
    return edgesOf(triangles.map((corners) => ({ corners }))).flatMap(({ from, to, opposite }) => {
      const length = distance(points[from], points[to]);
      if (
        this.fixed.has(edgeKey(from, to)) ||
        opposite.some(
          (corner) => longest[faceOf(corner)] > (1 + 1e-6) * length && longest[faceOf(corner)] > sizing.maxEdge,
        )
      )
        return [];
      const middle = between(points[from], points[to], 0.5);
      if (length > sizing.maxEdge) return [middle];
      const leads = opposite.some((corner) => longest[faceOf(corner)] <= (1 + 1e-6) * length);
      return leads && length > OVERSIZE * sizing.at(middle) && this.isClear(middle, SPLIT_CLEARANCE * length)
        ? [middle]
        : [];
    });
  }

  /** Moves each free node to the centre of mass of its triangles, weighted toward where the mesh is to be fine. */
  private smooth(): void {
    const { points, firstFree } = this;
    const stars = points.slice(firstFree).map((): { rim: [Vector3, Vector3]; centre: Vector3; mass: number }[] => []);
    const area = (apex: Vector3, [from, to]: readonly Vector3[]): number =>
      dot(areaVector([apex, from, to]), this.plane.normal);
    for (const corners of this.triangles.filter((each) => Math.max(...each) >= firstFree)) {
      const triangle = triangleOf(points, { corners });
      const centre = centroidOf(triangle);
      const mass = area(triangle[0], triangle.slice(1)) / this.sizing.at(centre) ** 2;
      corners.forEach((corner, index) =>
        stars[corner - firstFree]?.push({ rim: [triangle[(index + 1) % 3], triangle[(index + 2) % 3]], centre, mass }),
      );
    }
    stars.forEach((star, index) => {
      if (star.length === 0) return;
      const total = star.reduce((sum, { mass }) => sum + mass, 0);
      const target = star.map(({ centre, mass }) => scale(centre, mass / total)).reduce(add);
      if (star.every(({ rim }) => area(target, rim) > 0.4 * area(points[firstFree + index], rim)))
        points[firstFree + index] = target;
    });
  }
}
