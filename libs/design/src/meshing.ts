import { InputError, SPEED_OF_LIGHT, withPlace, type Warn } from '#lib/core';
import {
  buildStructure,
  meshOfShape,
  withBodies,
  withClosedMetal,
  type MeshOptions,
  type Structure,
} from '#lib/geometry';
import { checkStructure, MOST_UNKNOWNS } from '#lib/mom';
import type { Design, Geometry } from './design.js';
import { checkSize } from './size-checks.js';

export interface MeshingOptions {
  readonly warn?: Warn;
  /** m, in place of the design's own for its metal. */
  readonly maxEdge?: number;
}

/** By default a closed body of metal has edges this much shorter than a dielectric one, in wavelengths. */
const METAL_FINENESS = 0.6;

function bandOf({ frequencies }: Design): readonly [number, number] {
  return [frequencies[0], frequencies[frequencies.length - 1]];
}

/** Throws an InputError for a geometry that cannot be meshed, or whose mesh the solver would refuse. */
export function meshDesign(design: Design, { warn, maxEdge }: MeshingOptions = {}): Structure {
  if (design.antenna)
    throw new InputError(
      'This needs metal to solve, but the antenna comes from a Touchstone file.',
      design.placeOf(['antenna']),
    );
  const geometry = design.geometry(design.overrides);
  const { metalShapes, bodies, gaps, magneticShare, ...mesh } = geometry;
  const band = bandOf(design);
  checkSize(design, geometry, warn);
  const options = {
    maxEdge: mesh.maxEdge,
    grading: mesh.grading,
    ground: mesh.ground,
    highestFrequency: band[1],
    // A complex system is solved as a real one of twice the size.
    mostUnknowns: MOST_UNKNOWNS / (bodies.length > 0 ? 2 : 1),
    warn,
    place: design.placeOf(
      mesh.maxEdge !== undefined
        ? ['mesh', 'maxEdge']
        : [geometry.conductors.length + metalShapes.length > 0 ? 'conductors' : 'dielectrics'],
    ),
  };
  refuseTooManyTriangles(geometry, options);
  const meshWith = (refractiveIndex: number, warnOf?: Warn): Structure => {
    const ofMetal = { ...options, maxEdge: maxEdge ?? mesh.maxEdge, refractiveIndex, warn: warnOf };
    const wavelength = SPEED_OF_LIGHT / band[1] / refractiveIndex;
    const solids = metalShapes.map(({ shape, place }) => ({
      mesh: withPlace(place, () => meshOfShape(shape, METAL_FINENESS * wavelength, 1, ofMetal)),
      place,
    }));
    const conductors = [...geometry.conductors, ...solids];
    const metal = conductors.length > 0 ? buildStructure(conductors, gaps, ofMetal) : undefined;
    return metal && bodies.length === 0 ? metal : withBodies(metal, bodies, { ...options, warn: warnOf });
  };
  // Only a first mesh tells what the metal lies in.
  let structure = meshWith(bodies.length > 0 ? indexAroundMetal(meshWith(1)) : 1, warn);
  if (magneticShare > 0)
    structure = withPlace(design.placeOf(['equation']), () => withClosedMetal(structure, magneticShare));
  withPlace(design.placeOf(['frequencies']), () => checkStructure(structure, band));
  return structure;
}

/** Shapes and mesh files that each pass the limit on unknowns could together fill the memory before they are counted. */
function refuseTooManyTriangles({ conductors, metalShapes, bodies }: Geometry, options: MeshOptions): void {
  const parts = [
    ...conductors.filter((conductor) => 'mesh' in conductor),
    ...metalShapes.map(({ shape, place }) => ({ ...shape, place })),
    ...bodies,
  ];
  if (parts.length === 1) return;
  const wavelength = SPEED_OF_LIGHT / options.highestFrequency;
  let triangles = 0;
  for (const part of parts) {
    const { place } = part;
    const maxEdge = ('maxEdge' in part ? part.maxEdge : undefined) ?? options.maxEdge;
    const mesh =
      'mesh' in part
        ? part.mesh
        : withPlace(place ?? {}, () => meshOfShape(part, wavelength, 1, { ...options, maxEdge, place }));
    triangles += mesh.triangles.length / 3;
    if (triangles > MOST_UNKNOWNS) {
      const reason = `With this one, the shapes and mesh files have ${triangles} triangles, which is past the limit of ${MOST_UNKNOWNS} unknowns.`;
      throw new InputError(`${reason} Use fewer, or coarser meshes.`, place);
    }
  }
}

function indexAroundMetal({ bodies }: Structure): number {
  const around = bodies
    ? [...new Set(bodies.outside.subarray(0, bodies.metalTriangles))].map((region) => bodies.media[region])
    : [];
  return Math.max(1, ...around.map(({ permittivity, permeability }) => Math.sqrt(permittivity * permeability)));
}
