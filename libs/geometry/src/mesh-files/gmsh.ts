import { atPlace, linesOf, wordsOf, type Warn } from '#lib/core';
import { vector3, type Vector3 } from '#lib/numerics';
import { areaVector } from '../space.js';
import type { Face, Facets } from '../topology.js';
import { WordReader } from './word-reader.js';

/** By Gmsh's element type: how many nodes it lists, of which the corners come first. */
const SURFACE_ELEMENTS = new Map([
  [2, { corners: 3, nodes: 3 }],
  [3, { corners: 4, nodes: 4 }],
  [9, { corners: 3, nodes: 6 }],
  [10, { corners: 4, nodes: 9 }],
  [16, { corners: 4, nodes: 8 }],
]);
const POINTS_AND_LINES = new Set([15, 1, 8, 26, 27, 28]);
const VOLUMES = new Set([4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19]);

/** Reads the surface elements of an ASCII file of version 2.x or 4.1, in the file's own unit. */
export function parseGmsh(text: string, file: string, warn?: Warn): Facets {
  const reader = new WordReader(linesOf(text, file));
  const mesh = new GmshMesh(reader);
  let blocks = false;
  let hasElements = false;
  while (!reader.done) {
    const section = reader.keyword('a section');
    if (section === '$meshformat') {
      blocks = readFormat(reader) === '4.1';
      reader.expect('$EndMeshFormat');
    } else if (section === '$nodes') {
      (blocks ? readNodeBlocks : readNodeList)(reader, mesh);
      reader.expect('$EndNodes');
    } else if (section === '$elements') {
      (blocks ? readElementBlocks : readElementList)(reader, mesh);
      reader.expect('$EndElements');
      hasElements = true;
    } else if (section.startsWith('$')) {
      const end = `$end${section.slice(1)}`;
      while (reader.keyword(end) !== end);
    }
  }
  if (!hasElements) throw reader.error('The file ends before $Elements: it is cut short, or was saved before meshing.');
  for (const note of mesh.notes) warn?.(atPlace({ file }, note));
  return mesh;
}

function readFormat(reader: WordReader): string {
  const [version = '', binary] = wordsOf(reader.take('the version').text.replace(',', '.'));
  if (!/^(2(\.[0-2])?|4\.1)$/.test(version)) {
    throw reader.error(`Gmsh format ${version} is not read. Save the mesh as version 2.2 or 4.1 (gmsh -format msh41).`);
  }
  if (binary !== '0')
    throw reader.error(
      'Binary Gmsh files are not read. Save the mesh as ASCII (without -bin, or with Mesh.Binary = 0).',
    );
  return version;
}

function readNodeList(reader: WordReader, mesh: GmshMesh): void {
  for (let [count] = reader.numbers('the number of nodes', 1); count > 0; count--) {
    const [tag, x, y, z] = reader.numbers("a node's number and three coordinates", 4);
    mesh.addNode(tag, [x, y, z]);
  }
}

function readNodeBlocks(reader: WordReader, mesh: GmshMesh): void {
  for (let [blocks] = reader.numbers('the four counts of nodes', 4); blocks > 0; blocks--) {
    const count = reader.numbers('the header of a block of nodes', 4)[3];
    const tags: number[] = [];
    while (tags.length < count) tags.push(reader.numbers("a node's number", 1)[0]);
    for (const tag of tags) mesh.addNode(tag, vector3.at(reader.numbers("a node's three coordinates", 3), 0));
  }
}

function readElementList(reader: WordReader, mesh: GmshMesh): void {
  for (let [count] = reader.numbers('the number of elements', 1); count > 0; count--) {
    const [, type, tagCount, ...rest] = reader.numbers('an element', 4);
    mesh.addElement(type, rest.slice(tagCount));
  }
}

function readElementBlocks(reader: WordReader, mesh: GmshMesh): void {
  for (let [blocks] = reader.numbers('the four counts of elements', 4); blocks > 0; blocks--) {
    const [, , type, count] = reader.numbers('the header of a block of elements', 4);
    for (let index = 0; index < count; index++) mesh.addElement(type, reader.numbers('an element', 2).slice(1));
  }
}

class GmshMesh implements Facets {
  readonly points: Vector3[] = [];
  readonly faces: Face[] = [];
  readonly notes = new Set<string>();
  private readonly numbers = new Map<number, number>();

  constructor(private readonly reader: WordReader) {}

  addNode(tag: number, point: Vector3): void {
    if (this.numbers.has(tag)) throw this.reader.error(`Node ${tag} is defined twice.`);
    this.numbers.set(tag, this.points.push(point) - 1);
  }

  addElement(type: number, tags: readonly number[]): void {
    if (POINTS_AND_LINES.has(type)) return;
    if (VOLUMES.has(type)) {
      this.notes.add('Volume elements are left out: only surface elements are metal.');
      return;
    }
    const shape = SURFACE_ELEMENTS.get(type);
    if (shape === undefined) {
      throw this.reader.error(
        `Element type ${type} is not a triangle or quadrangle of first or second order. Mesh again with -order 1.`,
      );
    }
    if (tags.length !== shape.nodes)
      throw this.reader.error(`An element of type ${type} has ${shape.nodes} nodes, not ${tags.length}.`);
    if (shape.nodes > shape.corners) this.notes.add('Second-order elements are taken as flat, between their corners.');
    const corners = tags.slice(0, shape.corners).map((tag) => {
      const number = this.numbers.get(tag);
      if (number === undefined) throw this.reader.error(`The element uses node ${tag}, which $Nodes does not define.`);
      return number;
    });
    const [a, b, c, d] =
      corners.length === 4 && this.splitsBetterTurned(corners) ? [...corners.slice(1), corners[0]] : corners;
    this.faces.push({ corners: [a, b, c], owner: 0 });
    if (corners.length === 4) this.faces.push({ corners: [a, c, d], owner: 0 });
  }

  /** The better diagonal leaves two halves of like area that face the same way. */
  private splitsBetterTurned(corners: readonly number[]): boolean {
    const [a, b, c, d] = corners.map((corner) => this.points[corner]);
    return (
      vector3.dot(areaVector([b, c, d]), areaVector([b, d, a])) >
      vector3.dot(areaVector([a, b, c]), areaVector([a, c, d]))
    );
  }
}
