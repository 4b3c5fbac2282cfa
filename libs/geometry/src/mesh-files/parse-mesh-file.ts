import { atPlace, decodeText, InputError, LIMITS, refuseBeyond, type Warn } from '#lib/core';
import { vector3, type Vector3 } from '#lib/numerics';
import { fileTolerance, mend } from '../mending.js';
import { formatPoint } from '../space.js';
import type { TriangleMesh } from '../structure.js';
import { meshOf, type Facets } from '../topology.js';
import { parseGmsh } from './gmsh.js';
import { binaryStlLength, parseAsciiStl, parseBinaryStl } from './stl.js';

/** Reads Gmsh 2.2 or 4.1 or STL, told apart by content, and mends it into a conforming mesh. */
export function parseMeshFile(bytes: Uint8Array, file: string, metresPerUnit: number, warn?: Warn): TriangleMesh {
  const { points, faces } = parseAnyFormat(bytes, file, warn);
  if (faces.length === 0) {
    throw new InputError(
      'The file holds no triangles. In Gmsh, mesh the surfaces (-2) and, if there are physical groups, put the metal in one.',
      { file },
    );
  }
  refuseBeyond(LIMITS.meshTriangles, faces.length, 'triangles', { file });
  const scaled = points.map((point) => vector3.scale(point, metresPerUnit));
  const tolerance = fileTolerance(faces.flatMap((face) => face.corners.map((corner) => scaled[corner])));
  const mended = tolerance > 0 ? mend([{ points: scaled, faces }], tolerance) : undefined;
  if (mended === undefined || mended.faces.length === 0)
    throw new InputError('None of the triangles has any area.', { file });

  const report = (places: readonly Vector3[], what: string): void => {
    if (places.length > 0)
      warn?.(atPlace({ file }, `${what}: ${places.length}, the first at ${formatPoint(places[0])}.`));
  };
  report(mended.degenerate, 'Triangles without area were left out');
  report(mended.repeated, 'Repeated triangles were left out');
  report(mended.hanging, 'Hanging nodes were joined, by splitting the triangles beside them');
  return meshOf(mended);
}

function parseAnyFormat(bytes: Uint8Array, file: string, warn?: Warn): Facets {
  if (bytes.length === 0) throw new InputError('The file is empty.', { file });
  const promised = binaryStlLength(bytes);
  // Some programs pad the file with zeros.
  if (promised !== undefined && promised <= bytes.length && bytes.subarray(promised).every((byte) => byte === 0))
    return parseBinaryStl(bytes, file);
  const text = decodeText(bytes);
  // Binary Gmsh starts as text, and has a message of its own.
  if (/^[ \t]*\$MeshFormat\b/im.test(text)) return parseGmsh(text.split('\0', 1)[0], file, warn);
  const binary = text.includes('\0');
  if (!binary && /^[ \t]*solid\b/im.test(text)) return parseAsciiStl(text, file);
  if (binary && promised !== undefined) {
    throw new InputError(
      `As binary STL the file should have ${promised} bytes, but it has ${bytes.length}: it is cut short, or of another format.`,
      { file },
    );
  }
  throw new InputError(
    'This is neither a Gmsh mesh, which starts with $MeshFormat, nor STL. Export the metal as one of those.',
    { file },
  );
}
