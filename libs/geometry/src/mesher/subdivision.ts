import { vector3, type Vector3 } from '#lib/numerics';
import { boxAround, BoxTree } from '../boxes.js';
import { between, fractionAlong } from '../space.js';
import { PARALLEL, SPACING, type Sizing } from './sizing.js';
import { endsOf, isOpen, splitWire, wiresByVertex, type Wire, type Wireframe } from './wire.js';

const { distance, dot, subtract, unit } = vector3;

/** Lines nearer than this part of the size get their nodes opposite each other. */
const FACING = 0.49;
/** A node within this part of the lines' distance from the opposite point serves in its place. */
const NEAR_ENOUGH = 0.51;

interface Line {
  readonly wire: Wire;
  readonly ends: readonly [Vector3, Vector3];
  readonly length: number;
  readonly direction: Vector3;
  /** Its nodes, as rising fractions from 0 to 1. */
  readonly stops: number[];
}

interface Node {
  readonly point: Vector3;
  /** The line that it is on; none for a corner. */
  readonly line?: Line;
}

/**
 * Cuts the wires to size. Across a narrow strip or slot the nodes face each other, so long cells have square corners.
 * `checkCount` hears how many nodes there are so far.
 */
export function subdivide(
  frame: Wireframe,
  sizing: Sizing,
  tolerance: number,
  checkCount: (nodes: number) => void,
): Wireframe {
  const lines = frame.wires.map((wire): Line => {
    const ends = endsOf(frame, wire);
    return { wire, ends, length: distance(...ends), direction: unit(subtract(ends[1], ends[0])), stops: [0, 1] };
  });
  const tree = new BoxTree(lines.map(({ ends }) => boxAround(ends, FACING * sizing.maxEdge)));
  let count = 0;
  const spread = (nodes: readonly Node[]): void => {
    while (nodes.length > 0) {
      checkCount((count += nodes.length));
      nodes = placeOpposite(
        nodes,
        (point) => tree.meeting(boxAround([point])).map((index) => lines[index]),
        sizing,
        tolerance,
      );
    }
  };
  spread([...wiresByVertex(frame.wires).keys()].map((vertex) => ({ point: frame.points[vertex] })));

  const open = wiresByVertex(frame.wires.filter(isOpen));
  for (const line of lines) {
    const { wire, ends, stops } = line;
    // A short gap across a strip is cut by the strip's layers alone.
    const spansStrip = sizing.grading && !isOpen(wire) && open.has(wire.from) && open.has(wire.to);
    if (spansStrip && line.length <= Math.min(SPACING * sizing.maxEdge, 2.1 * sizing.at(between(...ends, 0.5))))
      continue;
    const added = stops.slice(1).flatMap((stop, index) => stopsBetween(line, stops[index], stop, sizing));
    addStops(line, added);
    spread(added.map((stop) => ({ point: between(...ends, stop), line })));
  }

  const points = [...frame.points];
  const wires = lines.flatMap(({ wire, ends, stops }) =>
    splitWire(
      wire,
      stops.slice(1, -1).map((stop) => points.push(between(...ends, stop)) - 1),
    ),
  );
  return { points, wires };
}

function addStops({ stops }: Line, added: readonly number[]): void {
  stops.push(...added);
  stops.sort((a, b) => a - b);
}

/** Gives the lines close to `nodes` a node opposite each, and returns those. All go at once, so order does not tell. */
function placeOpposite(
  nodes: readonly Node[],
  linesNear: (point: Vector3) => Line[],
  sizing: Sizing,
  tolerance: number,
): Node[] {
  const wanted = new Map<Line, { stop: number; slack: number }[]>();
  for (const node of nodes) {
    for (const line of linesNear(node.point)) {
      if (
        line === node.line ||
        (node.line !== undefined && Math.abs(dot(line.direction, node.line.direction)) < PARALLEL)
      )
        continue;
      const stop = fractionAlong(node.point, ...line.ends);
      const foot = between(...line.ends, stop);
      const apart = distance(node.point, foot);
      const slack = Math.max(NEAR_ENOUGH * apart, 8 * tolerance) / line.length;
      if (
        stop <= 0 ||
        stop >= 1 ||
        line.stops.some((other) => Math.abs(other - stop) < slack) ||
        apart > FACING * sizing.at(foot)
      )
        continue;
      if (!wanted.has(line)) wanted.set(line, []);
      wanted.get(line)?.push({ stop, slack });
    }
  }
  return [...wanted].flatMap(([line, wishes]) => {
    const clusters: number[][] = [];
    wishes
      .sort((a, b) => a.stop - b.stop)
      .forEach(({ stop, slack }, index) => {
        if (index > 0 && stop - wishes[index - 1].stop < Math.min(slack, wishes[index - 1].slack))
          clusters[clusters.length - 1].push(stop);
        else clusters.push([stop]);
      });
    const added = clusters.map((cluster) => (cluster[0] + cluster[cluster.length - 1]) / 2);
    addStops(line, added);
    return added.map((stop) => ({ point: between(...line.ends, stop), line }));
  });
}

/** Nodes at equal steps of ∫ ds / size. */
function stopsBetween({ ends, length }: Line, first: number, last: number, sizing: Sizing): number[] {
  const table = [{ stop: first, cells: 0 }];
  const integrate = (from: number, to: number): void => {
    const cells = ((to - from) * length) / (SPACING * sizing.at(between(...ends, (from + to) / 2)));
    if (cells <= 0.23) table.push({ stop: to, cells: table[table.length - 1].cells + cells });
    else
      for (const [start, end] of [
        [from, (from + to) / 2],
        [(from + to) / 2, to],
      ])
        integrate(start, end);
  };
  integrate(first, last);
  const total = table[table.length - 1].cells;
  // A piece that was cut to face another line's is left whole if it nearly fits.
  if (total < 1.3 && (last - first) * length <= 1.01 * SPACING * sizing.maxEdge) return [];

  let count = Math.ceil(total - 1e-6);
  // A mirror plane through the middle needs a node there: a cell across it cannot have a symmetric diagonal.
  const [start, end] = [first, last].map((stop) => distance(between(...ends, stop), sizing.centre));
  if (count % 2 === 1 && Math.abs(start - end) < 1e-7 * length) count++;

  let row = 1;
  return Array.from({ length: count - 1 }, (_, index) => {
    const cells = (total * (index + 1)) / count;
    while (table[row].cells < cells) row++;
    const [below, above] = [table[row - 1], table[row]];
    return below.stop + ((above.stop - below.stop) * (cells - below.cells)) / (above.cells - below.cells);
  });
}
