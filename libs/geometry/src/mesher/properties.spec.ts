import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#lib/core';
import {
  build,
  gapLine,
  polygon,
  rectangle,
  signedInflows,
  upright,
  type Typed,
} from '../../../../test/support/geometry.js';

const runs = {
  seed: Number(process.env.MESHER_SEED ?? 20),
  numRuns: Number(process.env.MESHER_RUNS ?? 40),
  endOnFailure: true,
};
const real = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => min + ((max - min) * step) / 1e6);

/** Turns about z, y and x in turn. */
const rotation = fc
  .tuple(real(0, 7), real(0, 7), real(0, 7))
  .map((angles) => ([x, y, z = 0]: Typed): [number, number, number] => {
    for (const angle of angles)
      [x, y, z] = [z, x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
    return [x, y, z];
  });

/** Seen whole from the origin, so never self-crossing, and mostly not convex. */
const star = (inner: number, outer: number) =>
  fc.array(fc.tuple(real(0, 0.9), real(inner, outer)), { minLength: 6, maxLength: 20 }).map((corners) =>
    corners.map(([shift, radius], index) => {
      const angle = (2 * Math.PI * (index + shift)) / corners.length;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );

const overSides = (ring: Typed[], term: (a: Typed, b: Typed) => number) =>
  ring.reduce((sum, a, index) => sum + term(a, ring[(index + 1) % ring.length]), 0);
const areaOf = (ring: Typed[]) => overSides(ring, (a, b) => (a[0] * b[1] - a[1] * b[0]) / 2);
const perimeterOf = (ring: Typed[]) => overSides(ring, (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]));

describe('the mesher, on random shapes in random planes', () => {
  it('keeps the area and outline of a polygon with a hole, in one piece, within the edge bound', () => {
    fc.assert(
      fc.property(
        star(10, 40),
        star(1, 5),
        rotation,
        real(4, 25),
        fc.boolean(),
        (outer, hole, turn, maxEdge, grading) => {
          const mesh = build([polygon(outer.map(turn), hole.map(turn))], [], { maxEdge: maxEdge * 1e-3, grading });
          expect(mesh.area / (areaOf(outer) - areaOf(hole))).toBeCloseTo(1, 4);
          expect(mesh.openLength / (perimeterOf(outer) + perimeterOf(hole))).toBeCloseTo(1, 4);
          expect(mesh.pieces).toBe(1);
          expect(mesh.junctionLength).toBe(0);
          expect(mesh.longestEdge).toBeLessThanOrEqual(maxEdge * (1 + 1e-12));
          expect(mesh.widestAngle).toBeLessThan(175);
        },
      ),
      runs,
    );
  });

  it('joins boxes’ faces on a grid just as counting the grid’s cells says', () => {
    const span = fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 4 })).map(([low, width]) => [low, low + width]);
    const sheet = fc.record({ normal: fc.nat(2), level: fc.integer({ min: 1, max: 3 }), first: span, second: span });
    fc.assert(
      fc.property(fc.array(sheet, { minLength: 2, maxLength: 7 }), rotation, real(3, 15), (sheets, turn, maxEdge) => {
        const pitch = 3;
        const cells = new Map<string, Typed[]>();
        const conductors = sheets.map(({ normal, level, first, second }) => {
          const place = (corner: Typed) => [0, 1, 2].map((axis) => pitch * corner[(axis + normal) % 3]);
          for (let u = first[0]; u < first[1]; u++) {
            for (let v = second[0]; v < second[1]; v++)
              cells.set([normal, level, u, v].join(), rectangle(u, v, u + 1, v + 1, level).map(place));
          }
          return polygon(rectangle(first[0], second[0], first[1], second[1], level).map(place).map(turn));
        });
        const sides = [...cells.values()].flatMap((cell) =>
          cell.map((corner, index) => [corner, cell[(index + 1) % 4]].sort().join()),
        );
        const shares = [...new Set(sides)].map((side) => sides.filter((other) => other === side).length);

        const mesh = build(conductors, [], { maxEdge: maxEdge * 1e-3 });
        expect(mesh.area).toBeCloseTo(cells.size * pitch ** 2, 6);
        expect(mesh.openLength).toBeCloseTo(pitch * shares.filter((count) => count === 1).length, 6);
        expect(mesh.junctionLength).toBeCloseTo(pitch * shares.filter((count) => count > 2).length, 6);
        expect(mesh.longestEdge).toBeLessThanOrEqual(maxEdge * (1 + 1e-12));
        expect(mesh.widestAngle).toBeLessThan(170);
      }),
      runs,
    );
  });

  it('joins two polygons that cross at any angle, without losing metal', () => {
    fc.assert(
      fc.property(star(10, 30), star(10, 30), rotation, real(5, 20), (first, second, turn, maxEdge) => {
        const mesh = build([polygon(first), polygon(second.map(turn))], [], { maxEdge: maxEdge * 1e-3 });
        expect(mesh.area / (areaOf(first) + areaOf(second))).toBeCloseTo(1, 3);
        expect(mesh.openLength / (perimeterOf(first) + perimeterOf(second))).toBeCloseTo(1, 3);
        expect(mesh.junctionLength).toBeGreaterThan(10);
        expect(mesh.pieces).toBe(1);
      }),
      runs,
    );
  });

  it('gives overlapping polygons the same union in either order', () => {
    fc.assert(
      fc.property(star(10, 30), star(10, 30), rotation, (first, second, turn) => {
        const conductors = [first, second].map((ring) => polygon(ring.map(turn)));
        const [mesh, swapped] = [build(conductors), build(conductors.toReversed())];
        expect(mesh.area / swapped.area).toBeCloseTo(1, 3);
        expect(mesh.area).toBeGreaterThan(0.999 * Math.max(areaOf(first), areaOf(second)));
        expect(mesh.area).toBeLessThan(areaOf(first) + areaOf(second) - 70);
        expect([mesh.pieces, mesh.junctionLength]).toEqual([1, 0]);
      }),
      runs,
    );
  });

  it('meshes all that a scribble on a coarse grid winds round, or else says what is wrong with it', () => {
    const winds = (ring: Typed[], x: number, y: number) =>
      Math.abs(
        overSides(ring, ([a, b], [c, d]) =>
          Math.atan2((a - x) * (d - y) - (b - y) * (c - x), (a - x) * (c - x) + (b - y) * (d - y)),
        ),
      ) > Math.PI;
    const scribble = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 3, maxLength: 8 });
    fc.assert(
      fc.property(scribble, rotation, (ring, turn) => {
        let area: number;
        try {
          ({ area } = build([polygon(ring.map(turn))], [], { maxEdge: 2e-3, grading: false }));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(String(error)).toMatch(
            /crosses itself|no area|three different corners|runs over itself|No two triangles/,
          );
          return;
        }
        let inside = 0;
        for (let x = 0.0213; x < 3; x += 0.05)
          for (let y = 0.0271; y < 3; y += 0.05) inside += Number(winds(ring, x, y));
        expect(Math.abs(area - inside * 0.05 ** 2)).toBeLessThan(0.2);
      }),
      { ...runs, numRuns: 5 * runs.numRuns },
    );
  });

  it('feeds a strip standing anywhere on a plate, with coordinates typed to a micrometre', () => {
    fc.assert(
      fc.property(real(-25, 20), real(-18, 18), real(0.5, 5), rotation, (x, y, width, turn) => {
        const typed = (corner: Typed) => turn(corner).map((value) => Number(value.toFixed(3)));
        const strip = upright(x, x + width, 0, 20, y).map(typed);
        const up = turn([0, 0, 1]);
        const mesh = build(
          [polygon(rectangle(-30, -20, 30, 20).map(typed)), polygon(strip)],
          [gapLine(strip[0], strip[1], up)],
        );
        expect(mesh.junctionLength).toBeCloseTo(width, 2);
        expect(mesh.warnings).toEqual([]);
        expect(
          new Set(signedInflows(mesh, (point) => point[0] * up[0] + point[1] * up[1] + point[2] * up[2] > 1e-5)),
        ).toEqual(new Set([1]));
      }),
      runs,
    );
  });
});
