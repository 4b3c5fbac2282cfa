import { InputError, messageOf, SPEED_OF_LIGHT, withPlace } from '#lib/core';
import { vector3 } from '#lib/numerics';
import { extentWithImage, isGrounded, snapToGround } from '../ground.js';
import type { GapLine, MeshOptions } from '../inputs.js';
import { refuseEstimate } from '../limits.js';
import { areaVector, formatLength } from '../space.js';
import { triangleOf, type Facets } from '../topology.js';
import { fillSheet } from './filling.js';
import { addLayers } from './layers.js';
import { sheetsOf, type Outline } from './outline.js';
import { createSizing, SPACING } from './sizing.js';
import { subdivide } from './subdivision.js';
import { isOpen, lengthOf, type Wireframe } from './wire.js';
import { buildWireframe } from './wireframe.js';

/** A tenth of the shortest wavelength, and less where that would not resolve the metal's own modes. */
export function defaultMaxEdge(outlines: readonly Outline[], highestFrequency: number, ground?: number): number {
  const corners = outlines.flatMap(({ rings }) => rings[0]);
  return Math.min(SPEED_OF_LIGHT / highestFrequency / 10, extentWithImage(corners, ground) / 10);
}

/** One conforming mesh of all the polygons, which follows the gaps and the edges of `files` that touch them. */
export function meshPolygons(
  outlines: readonly Outline[],
  gaps: readonly GapLine[],
  files: readonly Facets[],
  tolerance: number,
  options: MeshOptions & { maxEdge: number },
): Facets {
  const { maxEdge, grading = true, ground } = options;
  const sheets = sheetsOf(outlines, tolerance);
  const place = options.place ?? outlines[0].place;
  try {
    const drawn = withPlace(place ?? {}, () => buildWireframe(sheets, gaps, files, tolerance));
    const ends = snapToGround(drawn.points, ground, tolerance);
    const wires = drawn.wires.map((wire) => ({ ...wire, grounded: isGrounded(wire, ends, ground) }));
    const frame = { ...drawn, points: ends, wires };
    if (frame.wires.length === 0)
      throw new InputError(
        'No metal is left: the holes take all of it, or the outline runs over itself.',
        outlines[0].place,
      );
    const refuse = (estimate: number): void => refuseEstimate(estimate, options, wires.length);
    refuse(estimateUnknowns(frame, maxEdge, grading));
    const sizing = createSizing(frame, sheets, gaps, maxEdge, grading);
    const cut = subdivide(frame, sizing, tolerance, (nodes) => refuse(fewestForWireNodes(nodes, grading)));
    const layered = grading ? addLayers(cut, sheets, sizing, tolerance) : { ...cut, guides: sheets.map(() => []) };
    const points = [...layered.points];
    let faces: Facets['faces'] = [];
    for (const [index, sheet] of sheets.entries()) {
      // Two sides of triangles make an unknown, but for those on open edges.
      const checkCount = (triangles: number): void =>
        refuse((3 * (faces.length + triangles) - layered.wires.length) / 2);
      faces = faces.concat(fillSheet(layered, sheet, index, sizing, points, checkCount));
    }
    const area = faces.reduce((sum, face) => sum + vector3.length(areaVector(triangleOf(points, face))) / 2, 0);
    if (!(Math.abs(area / frame.area - 1) < 1e-3)) throw new Error('the triangles do not cover the metal');
    return { points, faces };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = `The polygons could not be meshed (${messageOf(error)}). Look for an outline that runs over itself, and for corners and edges that miss each other by about ${formatLength(tolerance)}.`;
    throw new InputError(reason, place, { cause: error });
  }
}

/** Three unknowns a node inside, and one a node on an open edge. It leaves out fine spots, and so errs low. */
function estimateUnknowns(frame: Wireframe & { area: number }, maxEdge: number, grading: boolean): number {
  const spacing = SPACING * maxEdge;
  const edgeNodes = frame.wires
    .filter(isOpen)
    .reduce((sum, wire) => sum + Math.max(1, lengthOf(frame, wire) / spacing), 0);
  return (3 * frame.area) / ((Math.sqrt(3) / 2) * spacing ** 2) + fewestForWireNodes(edgeNodes, grading);
}

function fewestForWireNodes(nodes: number, grading: boolean): number {
  return (grading ? 3 : 0.5) * nodes;
}
