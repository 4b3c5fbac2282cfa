import { InputError } from '#lib/core';
import { vector3, type Vector3 } from '#lib/numerics';
import type { Shape } from '../inputs.js';
import { mend } from '../mending.js';
import { checkLength, checkNearOrigin } from '../scale.js';
import { across, areaVector, formatLength, type Triangle } from '../space.js';
import type { TriangleMesh } from '../structure.js';
import { meshOf } from '../topology.js';

const { add, cross, dot, length, scale, subtract, unit } = vector3;

/** The fewest edges round a cylinder, and along an edge of the icosahedron that a sphere is made from. */
const FEWEST = { round: 12, along: 3 };
/** An icosahedron's edge, divided by n and pushed out to the unit sphere, is at most this over n long. */
const LONGEST_GEODESIC = 1.33;
/** Of a shape's length. */
const THINNEST = 1e-5;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** m², and the longest dimension in m. */
export function sizeOf(shape: Shape): { area: number; length: number } {
  if ('box' in shape) {
    const [x, y, z] = subtract(shape.box.to, shape.box.from).map(Math.abs);
    if (!(Math.min(x, y, z) > 0)) throw new InputError('The box has no volume. A sheet of metal is a polygon.');
    return { area: 2 * (x * y + y * z + z * x), length: longestOf('box', [x, y, z], shape.box.from) };
  }
  const { radius } = 'sphere' in shape ? shape.sphere : shape.cylinder;
  if (!(radius > 0)) throw new InputError('The radius must be above zero.');
  if ('sphere' in shape)
    return { area: 4 * Math.PI * radius ** 2, length: longestOf('sphere', [2 * radius], shape.sphere.centre) };
  const { base, height, axis } = shape.cylinder;
  if (!(height > 0 && length(axis) > 0))
    throw new InputError('A cylinder needs a height above zero, and an axis that has a direction.');
  return { area: 2 * Math.PI * radius * (radius + height), length: longestOf('cylinder', [2 * radius, height], base) };
}

function longestOf(kind: string, dimensions: readonly number[], position: Vector3): number {
  const [shortest, longest] = [Math.min(...dimensions), Math.max(...dimensions)];
  checkLength(`The size of the ${kind}`, longest);
  checkNearOrigin(`The ${kind}`, [position], longest);
  if (shortest < THINNEST * longest)
    throw new InputError(
      `The ${kind} is ${formatLength(longest)} long and only ${formatLength(shortest)} thick, which no mesh can follow. A sheet or a wire of metal is a polygon.`,
    );
  return longest;
}

/** A closed mesh with edges of about `maxEdge` at most. A round one is widened to keep the shape's volume. */
export function meshShape(shape: Shape, maxEdge: number): TriangleMesh {
  const triangles =
    'box' in shape
      ? meshBox(shape.box, maxEdge)
      : 'sphere' in shape
        ? meshSphere(shape.sphere, maxEdge)
        : meshCylinder(shape.cylinder, maxEdge);
  const faces = triangles.map((_, at) => ({ corners: [3 * at, 3 * at + 1, 3 * at + 2] as const, owner: 0 }));
  return meshOf(mend([{ points: triangles.flat(), faces }], 1e-9 * sizeOf(shape).length));
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at);
}

/** The diagonals lean toward the middle of each face, which keeps the box's mirror symmetries where the counts are even. */
function meshBox({ from, to }: Extract<Shape, { box: unknown }>['box'], maxEdge: number): Triangle[] {
  const counts = subtract(to, from).map((side) => Math.ceil((Math.SQRT2 * Math.abs(side)) / maxEdge - 1e-9));
  return upTo(6).flatMap((face) => {
    const [normal, first, second] = upTo(3).map((turn) => (face + turn) % 3);
    const pointAt = (i: number, j: number): Vector3 => {
      const shares = { [normal]: face < 3 ? 0 : 1, [first]: i / counts[first], [second]: j / counts[second] };
      const [x, y, z] = upTo(3).map((axis) => from[axis] * (1 - shares[axis]) + to[axis] * shares[axis]);
      return [x, y, z];
    };
    return upTo(counts[first]).flatMap((i) =>
      upTo(counts[second]).flatMap((j): Triangle[] => {
        const [a, b, c, d] = [pointAt(i, j), pointAt(i + 1, j), pointAt(i + 1, j + 1), pointAt(i, j + 1)];
        const rises = 2 * i < counts[first] === 2 * j < counts[second];
        return rises
          ? [
              [a, b, c],
              [a, c, d],
            ]
          : [
              [a, b, d],
              [b, c, d],
            ];
      }),
    );
  });
}

function meshSphere({ centre, radius }: Extract<Shape, { sphere: unknown }>['sphere'], maxEdge: number): Triangle[] {
  const steps = Math.max(FEWEST.along, Math.ceil((LONGEST_GEODESIC * radius) / maxEdge));
  const corners = upTo(12).map((at): Vector3 => {
    const ring = [0, at & 1 ? -1 : 1, at & 2 ? -GOLDEN_RATIO : GOLDEN_RATIO];
    return [ring[(at >> 2) % 3], ring[((at >> 2) + 1) % 3], ring[((at >> 2) + 2) % 3]];
  });
  const joined = (a: Vector3, b: Vector3): boolean => vector3.distance(a, b) < 2.1;
  const faces = corners.flatMap((a, i) =>
    corners
      .slice(0, i)
      .flatMap((b, j) =>
        corners
          .slice(0, j)
          .flatMap((c): Triangle[] => (joined(a, b) && joined(b, c) && joined(c, a) ? [[a, b, c]] : [])),
      ),
  );
  const triangles = faces.flatMap(([a, b, c]) => {
    const pointAt = (i: number, j: number): Vector3 =>
      unit(add(scale(a, steps - i - j), add(scale(b, i), scale(c, j))));
    return upTo(steps).flatMap((i) =>
      upTo(steps - i).flatMap((j): Triangle[] => [
        [pointAt(i, j), pointAt(i + 1, j), pointAt(i, j + 1)],
        ...(i + j < steps - 1 ? [[pointAt(i + 1, j), pointAt(i + 1, j + 1), pointAt(i, j + 1)] as const] : []),
      ]),
    );
  });
  const volume = triangles.reduce((sum, triangle) => sum + Math.abs(dot(areaVector(triangle), triangle[0])) / 6, 0);
  const widened = radius * Math.cbrt((4 * Math.PI) / 3 / volume);
  const place = (point: Vector3): Vector3 => add(centre, scale(point, widened));
  return triangles.map(([a, b, c]) => [place(a), place(b), place(c)]);
}

/** Rings of points from the middle of one end to that of the other, each turned by half a step against the last. */
function meshCylinder(
  { base, axis, radius, height }: Extract<Shape, { cylinder: unknown }>['cylinder'],
  maxEdge: number,
): Triangle[] {
  const up = unit(axis);
  const first = unit(across(Math.abs(up[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0], up));
  const second = cross(up, first);
  // Counts in fours keep each pair of degenerate modes together.
  const round = (ringRadius: number, fewest: number): number =>
    4 * Math.ceil(Math.max(fewest, (2 * Math.PI * ringRadius) / maxEdge) / 4);
  const sides = round(radius, FEWEST.round);
  const step = (2 * Math.PI * radius) / sides;
  const widened = radius * Math.sqrt((2 * Math.PI) / sides / Math.sin((2 * Math.PI) / sides));
  const [inward, upward] = [Math.ceil(radius / (0.8 * step)), 2 * Math.ceil(height / (2 * 0.87 * maxEdge))];
  const cap = upTo(inward).map((ring) => ({
    share: ring / inward,
    count: ring === 0 ? 1 : 4 * Math.ceil((sides * ring) / inward / 4),
  }));
  const profile = [
    ...cap.map((ring) => ({ ...ring, level: 0 })),
    ...upTo(upward + 1).map((row) => ({ share: 1, count: sides, level: row / upward })),
    ...cap.toReversed().map((ring) => ({ ...ring, level: 1 })),
  ];
  const rings = profile.map(({ share, count, level }, number) => {
    const turnOf = (at: number): number => (at + (number % 2) / 2) / count;
    const pointAt = (at: number): Vector3 => {
      const angle = 2 * Math.PI * turnOf(at % count);
      const outward = add(scale(first, Math.cos(angle)), scale(second, Math.sin(angle)));
      return add(add(base, scale(up, level * height)), scale(outward, share * widened));
    };
    return { steps: count > 1 ? count : 0, turnOf, pointAt };
  });
  return rings.slice(1).flatMap((outer, number) => {
    const inner = rings[number];
    const triangles: Triangle[] = [];
    for (let [i, j] = [0, 0]; i < inner.steps || j < outer.steps;) {
      const innerNext = j === outer.steps || (i < inner.steps && inner.turnOf(i + 0.5) < outer.turnOf(j + 0.5) - 1e-9);
      triangles.push([inner.pointAt(i), outer.pointAt(j), innerNext ? inner.pointAt(++i) : outer.pointAt(++j)]);
    }
    return triangles;
  });
}
