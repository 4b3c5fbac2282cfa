import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fuzz } from '../../../../test/support/damage.js';
import { build, measure, type Typed } from '../../../../test/support/geometry.js';
import { createRwgBasis, parseMeshFile } from '../index.js';

const VERSION_2 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
10 0 0 0
20 4 0 0
30 4 3 0
40 0 3 0
$EndNodes
$Elements
3
1 1 2 0 1 10 20
2 2 2 0 1 10 20 30
3 2 0 10 30 40
$EndElements
`;

const VERSION_4 = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
1
2 1 "the metal"
$EndPhysicalNames
$Nodes
2 4 1 4
0 1 0 1
1
0 0 0
2 1 1 3
2
3
4
4 0 0 1 0
4 3 0 1 1
0 3 0 0 1
$EndNodes
$Elements
1 1 1 1
2 1 3 1
1 1 2 3 4
$EndElements
`;

const HALVES = [
  [
    [0, 0, 0],
    [4, 0, 0],
    [4, 3, 0],
  ],
  [
    [0, 0, 0],
    [4, 3, 0],
    [0, 3, 0],
  ],
];

function asciiStl(triangles: Typed[][]): string {
  const facets = triangles.map(
    (corners) =>
      `facet normal 0 0 1\nouter loop\n${corners.map((corner) => `vertex ${corner.join(' ')}\n`).join('')}endloop\nendfacet\n`,
  );
  return `solid part\n${facets.join('')}endsolid part\n`;
}

function binaryStl(triangles: Typed[][]): Buffer {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write('solid, though binary');
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((corners, facet) =>
    corners.flat().forEach((value, index) => bytes.writeFloatLE(value, 96 + 50 * facet + 4 * index)),
  );
  return bytes;
}

function parse(content: string | Buffer) {
  const warnings: string[] = [];
  const mesh = parseMeshFile(Buffer.from(content), 'part', 1e-3, (text) => warnings.push(text));
  return { mesh, warnings, ...measure(mesh) };
}

describe('parseMeshFile', () => {
  it.each([
    ['Gmsh 2.2', VERSION_2],
    ['Gmsh 4.1 with a quadrangle', VERSION_4],
    ['Gmsh from Windows', Buffer.from(`\ufeff${VERSION_4.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['ASCII STL', asciiStl(HALVES)],
    ['STL in capitals and two solids', (asciiStl([HALVES[0]]) + asciiStl([HALVES[1]])).toUpperCase()],
    ['STL with a title, decimal commas and D exponents', `Plate\n${asciiStl(HALVES).replaceAll(' 4 ', ' 0,4D+01 ')}`],
    ['Gmsh in lower case', VERSION_2.toLowerCase()],
    ['binary STL', binaryStl(HALVES)],
    ['binary STL that is padded', Buffer.concat([binaryStl(HALVES), Buffer.alloc(72)])],
  ])('reads %s', (_, content) => {
    const { mesh, area, openLength, warnings } = parse(content);
    expect(area).toBeCloseTo(12, 9);
    expect(openLength).toBeCloseTo(14, 9);
    expect([createRwgBasis(mesh).count, warnings]).toEqual([1, []]);
  });

  it.each([
    [VERSION_2.replace('2.2 0', '2.2 1'), /^part:2: Binary Gmsh/],
    [VERSION_4.replace('4.1', '4'), /^part:2: Gmsh format 4 is not read/],
    [VERSION_2.replace('20 4 0 0', '20 4,000 0 0'), /^part:7: The comma in "4,000"/],
    [VERSION_2.replace('20 4 0 0', '10 4 0 0'), /^part:7: Node 10 is defined twice/],
    [VERSION_2.replace('10 30 40', '10 30 50'), /^part:15: The element uses node 50/],
    [VERSION_2.replace('3 2 0 10', '3 21 0 10'), /^part:15: Element type 21/],
    [VERSION_2.replace('$Elements\n3', '$Elements\n2'), /^part:15: Expected \$EndElements/],
    [VERSION_2.slice(0, VERSION_2.indexOf('3 2 0')), /^part:14: .*cut short/],
    [VERSION_2.slice(0, VERSION_2.indexOf('$Elements')), /^part:10: The file ends before \$Elements/],
    [VERSION_2.replace(/\$Elements[^]*/, '$Elements\n0\n$EndElements\n'), /^part: The file holds no triangles/],
    [asciiStl(HALVES).replace('vertex 4 0 0\n', ''), /^part:6: A facet has three vertices, not 2/],
    [asciiStl(HALVES).replace('endsolid part', ''), /^part:15: .*cut short/],
    [binaryStl(HALVES).subarray(0, 150), /should have 184 bytes, but it has 150/],
    ['', /is empty/],
    ['ISO-10303-21;', /neither a Gmsh mesh/],
  ])('refuses a faulty file (%#)', (content, message) => {
    expect(() => parse(content)).toThrow(message);
  });

  it('answers damage with an input error or with a finite mesh', () => {
    fuzz(
      [VERSION_2, VERSION_4, asciiStl(HALVES)],
      ['$Nodes\n', 'endloop\n', '1e300'],
      (text) => parse(text).mesh.vertices,
    );
  });

  it('mends hanging nodes, and flat and repeated triangles', () => {
    const [origin, middle, far] = [
      [0, 0, 0],
      [2, 1.5, 0],
      [4, 3, 0],
    ];
    const { area, openLength, warnings } = parse(
      asciiStl([
        HALVES[0],
        HALVES[0].toReversed(),
        [origin, middle, [0, 3, 0]],
        [middle, far, [0, 3, 0]],
        [origin, middle, far],
      ]),
    );
    expect(area).toBeCloseTo(12, 9);
    expect(openLength).toBeCloseTo(14, 9);
    expect(warnings).toEqual(
      [/without area/, /Repeated/, /Hanging nodes .* \(2, 1.5, 0\) mm/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    );
  });

  it('warns of a crack too wide to mend', () => {
    const [origin, middle, far] = [
      [0, 0, 0],
      [2, 1.52, 0],
      [4, 3, 0],
    ];
    const { mesh } = parse(asciiStl([HALVES[0], [origin, middle, [0, 3, 0]], [middle, far, [0, 3, 0]]]));
    expect(build([{ mesh }]).warnings).toEqual([expect.stringMatching(/Conductor 1 (misses|touches) itself/)]);
  });

  it.each([
    ['sphere_500', 750],
    ['plate_32x16', 1488],
    ['plate_jitter_32x16', 1488],
  ])('uses %s as it is', (name, unknowns) => {
    const { mesh } = parse(readFileSync(`test/fixtures/solver/${name}.msh`));
    const structure = build([{ mesh }]);
    expect([structure.mesh, structure.basis.count, structure.warnings]).toEqual([mesh, unknowns, []]);
  });
});
