import { vector3, type Vector3 } from '#lib/numerics';
import { boxAround, BoxTree, depthIn } from '../boxes.js';
import type { GapLine } from '../inputs.js';
import { between, centroidOf } from '../space.js';
import { outlineAt, type Sheet } from './outline.js';
import { flatten, heightAbove, lift } from './plane.js';
import { endsOf, isOpen, lengthOf, otherEnd, wiresByVertex, type Wireframe } from './wire.js';

const { distance, dot, subtract, unit } = vector3;

/** Nodes are this part of the size apart, which leaves room for diagonals under the bound. */
export const SPACING = 0.85;
/** The size gained by going a unit of length from a fine spot. */
const GROWTH = 0.8;
const AT_CORNER = 0.5;
/** Cosine of 20°: an outline that turns by more has a corner. */
const STRAIGHT = 0.94;
/** Cosine of 30°. */
export const PARALLEL = 0.866;

/** How fine the mesh is to be, place by place. */
export interface Sizing {
  readonly maxEdge: number;
  readonly grading: boolean;
  /** Lies on every mirror plane, the ground's too, so choices made by distance from it keep the symmetry. */
  readonly centre: Vector3;
  readonly at: (point: Vector3) => number;
}

interface FineSpot {
  readonly point: Vector3;
  readonly size: number;
}

export function createSizing(
  frame: Wireframe,
  sheets: readonly Sheet[],
  gaps: readonly GapLine[],
  maxEdge: number,
  grading: boolean,
): Sizing {
  const graded = grading
    ? [...atGaps(frame, gaps, maxEdge), ...atCorners(frame, maxEdge), ...beneathEdges(frame, sheets, maxEdge)]
    : [];
  const spots = [...atShortWires(frame), ...graded].filter(({ size }) => size < maxEdge);
  const tree = new BoxTree(spots.map(({ point, size }) => boxAround([point], (maxEdge - size) / GROWTH)));
  const [x, y, z] = centroidOf(frame.wires.flatMap((wire) => endsOf(frame, wire)));
  const foot = frame.wires.find((wire) => wire.grounded);
  return {
    maxEdge,
    grading,
    centre: [x, y, foot === undefined ? z : frame.points[foot.from][2]],
    at: (point) =>
      tree.least(
        (spot) => spots[spot].size + GROWTH * distance(point, spots[spot].point),
        (reach) => maxEdge - GROWTH * depthIn(reach, point),
        maxEdge,
      ),
  };
}

/** Current spreads from the foot of a narrow strip as 1/r, so a junction needs more than an open edge does. */
function atShortWires(frame: Wireframe): FineSpot[] {
  return frame.wires.flatMap((wire) =>
    endsOf(frame, wire).map((point) => ({
      point,
      size: (wire.sides.length > (wire.grounded ? 1 : 2) ? 1 : 2) * lengthOf(frame, wire),
    })),
  );
}

/** A delta gap's capacitance grows as the cells beside it shrink, so they follow its length and not the wavelength. */
function atGaps(frame: Wireframe, gaps: readonly GapLine[], maxEdge: number): FineSpot[] {
  return gaps.flatMap((_, gap) => {
    const wires = frame.wires.filter((wire) => wire.gaps.includes(gap));
    const size =
      Math.min(
        maxEdge,
        wires.reduce((sum, wire) => sum + lengthOf(frame, wire), 0),
      ) / 2;
    return wires.flatMap((wire) => spotsAlong(...endsOf(frame, wire), size));
  });
}

function atCorners({ points, wires }: Wireframe, maxEdge: number): FineSpot[] {
  return [...wiresByVertex(wires.filter(isOpen))].flatMap(([vertex, meeting]) => {
    const [first, second] = meeting.map((wire) => unit(subtract(points[otherEnd(wire, vertex)], points[vertex])));
    return meeting.length === 2 && dot(first, second) < -STRAIGHT
      ? []
      : [{ point: points[vertex], size: AT_CORNER * maxEdge }];
  });
}

/** The image of an edge in a sheet close beneath it is about twice their distance wide. */
function beneathEdges(frame: Wireframe, sheets: readonly Sheet[], maxEdge: number): FineSpot[] {
  return frame.wires.filter(isOpen).flatMap((wire) => {
    const own = sheets[wire.sides[0].sheet];
    const facing = sheets.filter(
      (sheet) => sheet !== own && Math.abs(dot(sheet.plane.normal, own.plane.normal)) > PARALLEL,
    );
    return facing.flatMap((sheet) =>
      spotsAlong(...endsOf(frame, wire), maxEdge / 4)
        .map(({ point, size }) => ({
          point: lift(sheet.plane, flatten(sheet.plane, point)),
          size: Math.max(size, 2 * Math.abs(heightAbove(sheet.plane, point))),
        }))
        .filter(({ point, size }) => size < maxEdge && outlineAt(sheet, point) !== undefined),
    );
  });
}

function spotsAlong(from: Vector3, to: Vector3, size: number): FineSpot[] {
  const steps = Math.ceil((2 * distance(from, to)) / size - 1e-6);
  return Array.from({ length: steps + 1 }, (_, step) => ({ point: between(from, to, step / steps), size }));
}
