import { vector3, type Vector3 } from '#lib/numerics';
import { boxAround, boxesMeet } from '../boxes.js';
import { section } from '../contacts.js';
import type { GapLine } from '../inputs.js';
import { checkCorners, closePairs } from '../limits.js';
import {
  areaVector,
  centroidOf,
  crossingOf,
  distanceToSegment,
  fractionAlong,
  leastHeight,
  sidesOf,
} from '../space.js';
import { edgeKey, edgesOf, triangleOf, type Facets } from '../topology.js';
import { Welder } from '../welder.js';
import { liesIn, outlineAt, type Sheet } from './outline.js';
import { flatten, heightAbove } from './plane.js';
import { linkKey, Renumbering, triangulate } from './triangulation.js';
import { otherEnd, splitWire, wiresByVertex, type Side, type Wire, type Wireframe } from './wire.js';

const { cross, distance, dot, length, subtract } = vector3;

/** Splitting bends a wire by up to the tolerance, which can bring it against another. */
const MOST_UNTANGLINGS = 6;

/** Finds every line that the mesh must follow, and the area of the metal. */
export function buildWireframe(
  sheets: readonly Sheet[],
  gaps: readonly GapLine[],
  files: readonly Facets[],
  tolerance: number,
): Wireframe & { area: number } {
  const welder = new Welder(tolerance);
  const wire = ([from, to]: readonly Vector3[], rest: Partial<Wire> = {}): Wire => ({
    from: welder.add(from),
    to: welder.add(to),
    sides: [],
    drawnIn: [],
    gaps: [],
    imported: false,
    ...rest,
  });
  const fileEdges = files.flatMap(({ points, faces }) =>
    edgesOf(faces).map(({ from, to }) => [points[from], points[to]]),
  );

  // In order of precedence: a later point is moved onto an earlier one.
  const drawn = [
    ...fileEdges
      .filter((ends) => sheets.some((sheet) => mayLieOn(sheet, ends, tolerance)))
      .map((ends) => wire(ends, { imported: true })),
    ...sheets.flatMap(({ outlines }, sheet) =>
      outlines.flatMap(({ rings }) => rings.flatMap(sidesOf)).map((ends) => wire(ends, { drawnIn: [sheet] })),
    ),
    ...gaps.map(({ from, to }, gap) => wire([from, to], { gaps: [gap] })),
    ...crossingLines(sheets, tolerance).map(({ ends, drawnIn }) => wire(ends, { drawnIn })),
  ];
  const { points } = welder;
  const wires = untangle(drawn, welder, tolerance);
  const sides = new Map(wires.map((each): [Wire, Side[]] => [each, []]));
  let area = 0;
  sheets.forEach((sheet, index) => {
    const inPlane = wires.filter(
      ({ from, to, drawnIn }) => drawnIn.includes(index) || mayLieOn(sheet, [points[from], points[to]], tolerance),
    );
    const metal = findMetal(sheet, { points, wires: inPlane });
    if (sheet.outlines.some((outline) => metal.area < 0.98 * outline.area))
      throw new Error('an outline does not close');
    area += metal.area;
    for (const [each, left] of metal.sides) sides.get(each)?.push({ sheet: index, left });
  });
  const needed = [...sides].map(([each, found]) => ({ ...each, sides: found })).filter(mustBeFollowed);
  return { points, wires: straighten({ points, wires: needed }, tolerance), area };
}

function mayLieOn({ plane, outlines }: Sheet, ends: readonly Vector3[], tolerance: number): boolean {
  return (
    ends.every((end) => liesIn(plane, end, tolerance)) &&
    outlines.some(({ box }) => boxesMeet(box, boxAround(ends, 2 * tolerance)))
  );
}

/** Where one outline passes through another's plane. What of it is not on both is dropped later. */
function crossingLines(sheets: readonly Sheet[], tolerance: number): { ends: Vector3[]; drawnIn: number[] }[] {
  return sheets.flatMap((sheet, index) =>
    sheets.slice(index + 1).flatMap((other) =>
      other.outlines.flatMap(({ box, rings: [ring] }) => {
        if (!sheet.outlines.some((outline) => boxesMeet(outline.box, box))) return [];
        const heights = ring.map((corner) => heightAbove(sheet.plane, corner));
        if (Math.min(...heights) >= -tolerance || Math.max(...heights) <= tolerance) return [];
        const line = cross(sheet.plane.normal, other.plane.normal);
        const stops = section(ring, heights, tolerance).sort((a, b) => dot(subtract(a, b), line));
        return sidesOf(stops)
          .slice(0, -1)
          .map((ends) => ({ ends, drawnIn: [index, sheets.indexOf(other)] }));
      }),
    ),
  );
}

/** Splits wires wherever they cross or touch, and keeps one of those that coincide. */
function untangle(drawn: readonly Wire[], welder: Welder, tolerance: number): Wire[] {
  const { points } = welder;
  let wires = distinct(drawn);
  for (let round = 0; round < MOST_UNTANGLINGS; round++) {
    const ends = wires.map(({ from, to }): [Vector3, Vector3] => [points[from], points[to]]);
    const nodes = wires.map(() => new Set<number>());
    for (const [first, second] of closePairs(ends, tolerance)) {
      checkCorners(points.length);
      const crossing = crossingOf(...ends[first], ...ends[second], tolerance, 2 * tolerance);
      for (const [host, guest] of [
        [first, second],
        [second, first],
      ]) {
        const touching = [wires[guest].from, wires[guest].to].filter(
          (end) => distanceToSegment(points[end], ...ends[host]) <= tolerance,
        );
        for (const node of crossing === undefined ? touching : [welder.add(crossing)]) {
          if (node !== wires[host].from && node !== wires[host].to) nodes[host].add(node);
        }
      }
    }
    if (nodes.every((found) => found.size === 0)) break;
    wires = distinct(
      wires.flatMap((wire, index) => {
        const along = (node: number): number => fractionAlong(points[node], ...ends[index]);
        return splitWire(
          wire,
          [...nodes[index]].sort((a, b) => along(a) - along(b)),
        );
      }),
    );
  }
  return wires;
}

function distinct(wires: readonly Wire[]): Wire[] {
  const byEnds = new Map<number, Wire>();
  for (const wire of wires.filter(({ from, to }) => from !== to)) {
    const twin = byEnds.get(edgeKey(wire.from, wire.to)) ?? wire;
    const [gaps, drawnIn] = (['gaps', 'drawnIn'] as const).map((list) =>
      [...new Set([...twin[list], ...wire[list]])].sort((a, b) => a - b),
    );
    byEnds.set(edgeKey(wire.from, wire.to), { ...twin, gaps, drawnIn, imported: twin.imported || wire.imported });
  }
  return [...byEnds.values()];
}

/** The wires part the plane into regions that are all metal or all air, so one point decides for each. */
function findMetal(sheet: Sheet, { points, wires }: Wireframe): { area: number; sides: [wire: Wire, left: boolean][] } {
  const numbering = new Renumbering();
  const walls = wires.map(({ from, to }) => numbering.link([from, to]));
  const own = numbering.originals.map((original) => points[original]);
  const borders = new Set<number>();
  let area = 0;
  for (const region of triangulate(
    own.map((point) => flatten(sheet.plane, point)),
    walls,
  )) {
    const triangles = region.map((corners) => triangleOf(own, { corners }));
    const stoutest = triangles.reduce((a, b) => (leastHeight(b) > leastHeight(a) ? b : a));
    if (outlineAt(sheet, centroidOf(stoutest)) === undefined) continue;
    for (const triangle of triangles) area += length(areaVector(triangle)) / 2;
    for (const link of region.flatMap(sidesOf)) borders.add(linkKey(link));
  }
  const sides = walls.flatMap(([from, to], index) =>
    [true, false]
      .filter((left) => borders.has(linkKey(left ? [from, to] : [to, from])))
      .map((left): [Wire, boolean] => [wires[index], left]),
  );
  return { area, sides };
}

function mustBeFollowed({ sides, gaps, imported }: Wire): boolean {
  const withinOneSheet = sides.length === 2 && sides[0].sheet === sides[1].sheet;
  return sides.length > 0 && (!withinOneSheet || gaps.length > 0 || imported);
}

/** Joins wires that run on in a straight line, so that the mesh depends on the shape and not on how it was drawn. */
function straighten({ points, wires }: Wireframe, tolerance: number): Wire[] {
  const kept = new Set(wires);
  const meeting = wiresByVertex(wires);
  const startingAt = (wire: Wire, start: number): Wire =>
    wire.from === start
      ? wire
      : { ...wire, from: start, to: wire.from, sides: wire.sides.map(({ sheet, left }) => ({ sheet, left: !left })) };
  const kind = ({ sides, gaps }: Wire): string =>
    `${sides
      .map(({ sheet, left }) => `${sheet}${left}`)
      .sort()
      .join()} ${gaps.join()}`;

  for (const [vertex, pair] of meeting) {
    if (pair.length !== 2 || pair.some((wire) => wire.imported)) continue;
    const [from, to] = pair.map((wire) => otherEnd(wire, vertex));
    const shorter = Math.min(distance(points[vertex], points[from]), distance(points[vertex], points[to]));
    if (distanceToSegment(points[vertex], points[from], points[to]) > Math.min(tolerance, 1e-3 * shorter)) continue;
    if (kind(startingAt(pair[0], from)) !== kind(startingAt(pair[1], vertex))) continue;
    const joined = { ...startingAt(pair[0], from), to };
    for (const end of [from, to])
      meeting.set(
        end,
        (meeting.get(end) ?? []).map((wire) => (pair.includes(wire) ? joined : wire)),
      );
    for (const wire of pair) kept.delete(wire);
    kept.add(joined);
  }
  return [...kept];
}
