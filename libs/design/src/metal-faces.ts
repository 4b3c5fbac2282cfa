import { atPlace, type Warn } from '#lib/core';
import { metalOf, trianglesOnClosedSurfaces, type Structure } from '#lib/geometry';
import type { Design } from './design.js';

/** How many faces of the metal carry current: as the design says, or else one on closed metal and two on sheets. */
export function facesOf(design: Design, structure: Structure, warn?: Warn): 1 | 2 {
  if (design.metal?.faces !== undefined) return design.metal.faces;
  const { mesh } = metalOf(structure);
  const closed = trianglesOnClosedSurfaces(mesh);
  if (closed === mesh.triangles.length / 3) return 1;
  if (closed > 0) {
    const finding =
      'The metal has both sheets and closed parts. Current is taken to flow on two faces, which halves the loss of the closed parts.';
    warn?.(
      atPlace(
        design.placeOf(['metal']),
        `${finding} Give "faces: 1" if most of the loss is in those, or else "faces: 2".`,
      ),
    );
  }
  return 2;
}
