import { InputError } from '#lib/core';
import { describe, expect, it } from 'vitest';
import { build, gapLine, millimetres, polygon, rectangle } from '../../../test/support/geometry.js';
import { FREE_SPACE, meshOfShape, withBodies, type Shape } from './index.js';

const plate = polygon(rectangle(-60, -30, 60, 30));
const ring = (corners: number, radius: (corner: number) => number = () => 30) =>
  polygon(
    Array.from({ length: corners }, (_, at) =>
      [Math.cos, Math.sin].map((part) => radius(at) * part((2 * Math.PI * at) / corners)),
    ),
  );
const lattice = Array.from({ length: 300 }, (_, at) =>
  polygon(at % 2 ? rectangle(-60, at / 4 - 50, 60, at / 4 - 49.9) : rectangle(at / 4 - 50, -60, at / 4 - 49.9, 60)),
);
const point = { mesh: { vertices: new Float64Array(9).fill(1), triangles: Int32Array.of(0, 1, 2) } };

function expectRefusal(work: () => unknown, reason: RegExp) {
  expect(work).toThrow(expect.toSatisfy((error) => error instanceof InputError && reason.test(error.message)));
}

describe('extreme geometry is refused', () => {
  it.each([
    ['a sliver', [polygon(rectangle(0, 0, 100, 1e-12))], /^design.yaml:7: .*too thin .* within 0.005 mm/],
    ['a speck beside a plate', [plate, polygon(rectangle(0, 0, 1e-9, 1e-9, 5))], /too thin or too small/],
    ['a size of 1e-12', [polygon(rectangle(0, 0, 1e-12, 1e-12))], /^design.yaml:7: .* is 1.41e-15 m/],
    ['a size of 1e9', [polygon(rectangle(0, 0, 1e9, 1e9))], /is 1410000 m.*Check the units/],
    ['a size whose square overflows', [polygon(rectangle(0, 0, 1e300, 1e300))], /too large a number/],
    ['a plate far from the origin', [polygon(rectangle(0, 0, 100, 50, 1e20))], /nearer the origin/],
    ['a mesh file that is one point', [point], /No two triangles/],
    ['a circle of 400 corners', [ring(400)], /400 corners, and each costs/],
    ['a circle of 30,000 corners', [ring(30_000)], /more than 20000 corners/],
    ['a star of long, close sides', [ring(4000, (at) => (at % 2 ? 30 : 5))], /crowd too closely/],
    ['strips that cross 90,000 times', lattice, /^design.yaml:7: .*corners and crossings/],
  ])('%s', (_, conductors, reason) => {
    expectRefusal(() => build(conductors, [], { mostUnknowns: 2000 }), reason);
  });

  it('a gap that ends far away, and an absurd maxEdge', () => {
    expectRefusal(() => build([plate], [gapLine([0, -1e30], [0, 1e30], [1, 0, 0])]), /^design.yaml:12: Gap "feed" has/);
    for (const maxEdge of [1e-300, 1e300]) expectRefusal(() => build([plate], [], { maxEdge }), /maxEdge is 1e/);
  });

  it.each<[Shape, RegExp]>([
    [{ box: { from: [0, 0, 0], to: [0.1, 0.1, 1e-13] } }, /only 1e-10 mm thick/],
    [{ sphere: { centre: [1e20, 0, 0], radius: 0.01 } }, /nearer the origin/],
    [{ cylinder: { base: [0, 0, 0], axis: [0, 0, 1], radius: 1e-6, height: 0.1 } }, /would have about 120000/],
  ])('the shape %j', (shape, reason) => {
    const options = { highestFrequency: 1e9, maxEdge: 1e-5, mostUnknowns: 30_000 };
    expectRefusal(() => meshOfShape(shape, 0.3, 1, options), reason);
  });
});

it('warns of a body whose triangles are too large for the field of the metal beside it', () => {
  const metal = build([polygon(rectangle(-20, -1, 20, 1))]);
  const warnings = (maxEdge: number) => {
    const found: string[] = [];
    const box = { from: millimetres([-25, -6, -1]), to: millimetres([25, 6, -3]) };
    withBodies(metal, [{ box, medium: FREE_SPACE, maxEdge }], { highestFrequency: 1e9, warn: found.push.bind(found) });
    return found;
  };
  expect(warnings(0.014)).toEqual([expect.stringMatching(/1 mm from the metal.*under 6 mm/)]);
  expect(warnings(0.005)).toEqual([]);
});
