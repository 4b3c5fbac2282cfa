import { InputError, LIMITS, linesOf, quote, refuseBeyond } from '#lib/core';
import type { Vector3 } from '#lib/numerics';
import type { Facets } from '../topology.js';
import { keywordOn, WordReader } from './word-reader.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const OTHER_KEYWORDS = new Set(['solid', 'endsolid', 'facet', 'endfacet', 'outer']);

/** The length that a binary STL file's header promises. Many such headers begin with "solid", like a text file. */
export function binaryStlLength(bytes: Uint8Array): number | undefined {
  return bytes.length < HEADER_BYTES ? undefined : HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(80, true);
}

export function parseBinaryStl(bytes: Uint8Array, file: string): Facets {
  const view = viewOf(bytes);
  refuseBeyond(LIMITS.meshTriangles, view.getUint32(80, true), 'triangles', { file });
  const points: Vector3[] = [];
  for (let facet = 0; facet < view.getUint32(80, true); facet++) {
    for (const offset of [12, 24, 36]) {
      const [x, y, z] = [0, 4, 8].map((axis) =>
        view.getFloat32(HEADER_BYTES + FACET_BYTES * facet + offset + axis, true),
      );
      if (!Number.isFinite(x + y + z))
        throw new InputError(`Facet ${facet + 1} has a coordinate that is not a number.`, { file });
      points.push([x, y, z]);
    }
  }
  return inThrees(points);
}

export function parseAsciiStl(text: string, file: string): Facets {
  const lines = linesOf(text, file);
  const reader = new WordReader(lines.slice(lines.findIndex((line) => /^solid\b/i.test(line.text))));
  const points: Vector3[] = [];
  let loop: Vector3[] = [];
  let keyword = '';
  while (!reader.done || keyword !== 'endsolid') {
    const line = reader.take('endsolid');
    keyword = keywordOn(line);
    if (keyword === 'vertex') loop.push(reader.pointOn(line));
    else if (keyword === 'endloop') {
      if (loop.length !== 3) throw reader.error(`A facet has three vertices, not ${loop.length}.`);
      points.push(...loop);
      loop = [];
    } else if (!OTHER_KEYWORDS.has(keyword)) throw reader.error(`${quote(keyword)} is not an STL keyword.`);
    else if (loop.length > 0) throw reader.error(`Expected endloop, but found ${quote(keyword)}.`);
  }
  return inThrees(points);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function inThrees(points: readonly Vector3[]): Facets {
  return {
    points,
    faces: Array.from({ length: points.length / 3 }, (_, face) => ({
      corners: [3 * face, 3 * face + 1, 3 * face + 2],
      owner: 0,
    })),
  };
}
