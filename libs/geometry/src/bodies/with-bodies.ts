import { atPlace, formatQuantity, SPEED_OF_LIGHT, wavenumberAt, withPlace } from '#lib/core';
import { magnitude, type Vector3 } from '#lib/numerics';
import type { Body, MeshOptions, Shape } from '../inputs.js';
import { checkMaxEdge, refuseEstimate } from '../limits.js';
import { FREE_SPACE, refractiveIndexOf } from '../media.js';
import { fileTolerance } from '../mending.js';
import { createRwgBasis } from '../rwg.js';
import { formatLength, longestSide } from '../space.js';
import type { Structure, TriangleMesh } from '../structure.js';
import { facetsOf, Groups, meshOf, type Facets } from '../topology.js';
import { checkClearance } from './clearance.js';
import { encloses, shellsOf } from './shells.js';
import { meshShape, sizeOf } from './solids.js';

/** By default: the longest edge in wavelengths inside the material, and as a share of the shape's length. */
const DEFAULT_EDGE = { wavelengths: 1 / 6, length: 1 / 6 };
/** Longer edges than this part of a wavelength cannot follow the fields. */
const COARSEST = 1 / 2.5;
/** For each square of the longest edge: functions on a closed mesh. */
const FUNCTIONS_A_SQUARE = 4;
/** The same for each such edge along a rod, however thin. */
const FUNCTIONS_A_STEP = 12;

/** `wavelength` is the shortest in its material. Each function of the mesh will carry `currents` unknowns. */
export function meshOfShape(shape: Shape, wavelength: number, currents: number, options: MeshOptions): TriangleMesh {
  const { area, length } = sizeOf(shape);
  const maxEdge = options.maxEdge ?? Math.min(DEFAULT_EDGE.wavelengths * wavelength, DEFAULT_EDGE.length * length);
  checkMaxEdge(maxEdge);
  const functions = Math.max((FUNCTIONS_A_SQUARE * area) / maxEdge ** 2, (FUNCTIONS_A_STEP * length) / maxEdge);
  refuseEstimate(currents * functions, { ...options, maxEdge });
  return meshShape(shape, maxEdge);
}

/** Meshes the bodies, and finds what lies inside what. Their triangles and functions follow those of the metal. */
export function withBodies(metal: Structure | undefined, bodies: readonly Body[], options: MeshOptions): Structure {
  const parts = [
    ...(metal ? [facetsOf(metal.mesh, -1)] : []),
    ...bodies.map((body, owner) => facetsOf(meshOfBody(body, options), owner)),
  ];
  const shells = parts
    .slice(metal ? 1 : 0)
    .flatMap((part, body) =>
      withPlace(bodies[body].place ?? {}, () => shellsOf(part)).map((shell) => ({ ...shell, body })),
    );
  const whole = joinFacets(parts);
  checkClearance(
    whole,
    bodies.map(({ place }) => place),
    fileTolerance(whole.points),
    options.warn,
  );

  // Region n + 1 is what shell n encloses, less the shells inside it.
  const regionAt = (point: Vector3, except?: number): number =>
    1 +
    [...shells.keys()]
      .filter((at) => at !== except && encloses(shells[at], point))
      .reduce((a, b) => (a < 0 || shells[b].volume < shells[a].volume ? b : a), -1);
  const surroundings = shells.map(({ triangles }, at) => regionAt(triangles[0][0], at));
  const mediumOf = (region: number): Body['medium'] => {
    if (region === 0) return FREE_SPACE;
    const [{ body }, around] = [shells[region - 1], surroundings[region - 1]];
    // A second shell of a body, inside the first, is a hollow in it.
    const isHollow = around > 0 && shells[around - 1].body === body && mediumOf(around) === bodies[body].medium;
    return isHollow ? mediumOf(surroundings[around - 1]) : bodies[body].medium;
  };

  const [inside, outside] = [new Int32Array(whole.faces.length).fill(-1), new Int32Array(whole.faces.length)];
  shells.forEach(({ body, faces }, at) => {
    const first = whole.faces.findIndex(({ owner }) => owner === body);
    for (const face of faces) [inside[first + face], outside[first + face]] = [at + 1, surroundings[at]];
  });
  const metalFaces = metal ? parts[0].faces : [];
  const pieces = new Groups();
  for (const { corners } of metalFaces) pieces.join(corners);
  const regions = new Map(
    [...new Set(metalFaces.map(({ corners }) => pieces.of(corners[0])))].map((vertex) => [
      vertex,
      regionAt(whole.points[vertex]),
    ]),
  );
  metalFaces.forEach(({ corners }, face) => (outside[face] = regions.get(pieces.of(corners[0])) ?? 0));

  const mesh = meshOf(whole);
  const media = [0, ...shells.map((_, at) => at + 1)].map(mediumOf);
  const layout = { media, inside, outside, metalTriangles: metalFaces.length, metalFunctions: metal?.basis.count ?? 0 };
  return { mesh, basis: createRwgBasis(mesh), gaps: metal?.gaps ?? [], bodies: layout };
}

function meshOfBody(body: Body, options: MeshOptions): TriangleMesh {
  const { highestFrequency, warn } = options;
  const index = Math.max(1, magnitude(refractiveIndexOf(body.medium, wavenumberAt(highestFrequency))));
  const wavelength = SPEED_OF_LIGHT / highestFrequency / index;
  const own = { ...options, maxEdge: body.maxEdge ?? options.maxEdge, place: body.place };
  const mesh = 'mesh' in body ? body.mesh : withPlace(body.place ?? {}, () => meshOfShape(body, wavelength, 2, own));
  const { points, faces } = facetsOf(mesh);
  const longest = faces.reduce(
    (most, { corners: [a, b, c] }) => Math.max(most, longestSide([points[a], points[b], points[c]])),
    0,
  );
  if (longest > COARSEST * wavelength) {
    const finding = `The body's mesh has edges of ${formatLength(longest)}, ${(longest / wavelength).toFixed(2)} wavelengths in its material at ${formatQuantity(highestFrequency, 'Hz')}`;
    warn?.(
      atPlace(
        body.place,
        `${finding}: results there are not reliable. Use edges of ${formatLength(DEFAULT_EDGE.wavelengths * wavelength)}.`,
      ),
    );
  }
  return mesh;
}

function joinFacets(parts: readonly Facets[]): Facets {
  let count = 0;
  const faces = parts.flatMap(({ points, faces: own }) => {
    const first = (count += points.length) - points.length;
    return own.map(({ corners: [a, b, c], owner }) => ({ corners: [first + a, first + b, first + c] as const, owner }));
  });
  return { points: parts.flatMap(({ points }) => points), faces };
}

/** The metal alone, with its functions numbered as in the whole. */
export function metalOf(structure: Structure): Structure {
  const { mesh, basis, gaps, bodies } = structure;
  if (bodies === undefined) return structure;
  const count = bodies.metalFunctions;
  return {
    mesh: { vertices: mesh.vertices, triangles: mesh.triangles.slice(0, 3 * bodies.metalTriangles) },
    basis: { count, plus: basis.plus.slice(0, count), minus: basis.minus.slice(0, count) },
    gaps,
  };
}

/** A body's functions carry a magnetic current too. */
export function unknownsOf({ basis, bodies }: Structure): number {
  return bodies ? 2 * basis.count - bodies.metalFunctions : basis.count;
}
