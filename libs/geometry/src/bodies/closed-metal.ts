import { InputError } from '#lib/core';
import { centroidOf } from '../space.js';
import type { Structure } from '../structure.js';
import { edgesOf, faceOf, facetsOf, triangleOf } from '../topology.js';
import { encloses, shellsOf } from './shells.js';

const RINGS_ROUND_A_JUNCTION = 2;

/** Marks the closed parts of the metal for the magnetic-field equation. Sheets that hang on them keep the electric one. */
export function withClosedMetal(structure: Structure, magneticShare: number): Structure {
  const { points, faces } = facetsOf(structure.mesh);
  let closed = [...faces.keys()];
  for (let before = Infinity; closed.length < before;) {
    before = closed.length;
    const open = new Set(
      edgesOf(closed.map((face) => faces[face])).flatMap(({ opposite }) =>
        opposite.length === 1 ? faceOf(opposite[0]) : [],
      ),
    );
    closed = closed.filter((_, at) => !open.has(at));
  }
  if (closed.length === 0)
    throw new InputError(
      'The MFIE and the CFIE are for closed bodies of metal, and this design has only sheets. Use efie.',
    );

  const shells = shellsOf({ points, faces: closed.map((face) => faces[face]) });
  const sides = new Int8Array(faces.length);
  for (const shell of shells) shell.faces.forEach((at, own) => (sides[closed[at]] = shell.windings[own]));
  const isInside = (face: number): boolean =>
    shells.some((shell) => encloses(shell, centroidOf(triangleOf(points, faces[face]))));
  const { plus, minus } = structure.basis;
  for (const { name, functions } of structure.gaps) {
    const pairs = [...functions].map((index) => [plus[index], minus[index]].map(faceOf));
    if (pairs.some((pair) => pair.every((face) => sides[face] !== 0)))
      throw new InputError(
        `The gap "${name}" cuts a closed body, which the MFIE and the CFIE do not support. Put it on a strip, or use efie.`,
      );
    if (pairs.flat().some((face) => sides[face] === 0 && isInside(face)))
      throw new InputError(
        `The gap "${name}" lies inside a closed body, where the MFIE and the CFIE allow no field. Use efie.`,
      );
  }
  // The MFIE is poor where a strip's current spreads into the body, and a patch of EFIE brings no resonance back.
  for (let ring = 0; ring < RINGS_ROUND_A_JUNCTION; ring++) {
    const reached = new Set(faces.flatMap(({ corners }, face) => (sides[face] === 0 ? corners : [])));
    faces.forEach(({ corners }, face) => corners.some((corner) => reached.has(corner)) && (sides[face] = 0));
  }
  return { ...structure, closedMetal: { magneticShare, sides } };
}
