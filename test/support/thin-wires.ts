// Round wires by Galerkin's method, on tent functions with the reduced kernel. It shares no integral with the solver.
import { FREE_SPACE_IMPEDANCE, wavenumberAt } from '#lib/core';
import {
  add,
  complex,
  ComplexMatrix,
  divide,
  gaussLegendre,
  multiply,
  scale,
  vector3,
  type Vector3,
} from '#lib/numerics';

const { distance, dot, subtract, unit } = vector3;

/** In metres. Wires join where a segment of each ends. */
export type Wire = [from: Vector3, to: Vector3, segments: number];
type Segment = readonly [Vector3, Vector3];

const at = ([from, to]: Segment, share: number) => vector3.add(from, vector3.scale(subtract(to, from), share));
const INNER = gaussLegendre(3).map(({ node, weight }) => [(node + 1) / 2, weight / 2]);
/** Crowded toward the ends, where the potential of a segment has its logarithms. */
const OUTER = gaussLegendre(24).map(({ node, weight }) => {
  const t = (node + 1) / 2;
  return [t * t * (3 - 2 * t), 3 * t * (1 - t) * weight];
});

/** The means of e^{−jkR}/R times the ramps that are 1 at end i of `test` and at end j of `source`, at 2i + j. */
function rampMeans(test: Segment, source: Segment, radius: number, k: number) {
  const [length, along] = [distance(...source), unit(subtract(source[1], source[0]))];
  const [re, im] = [new Float64Array(4), new Float64Array(4)];
  for (const [s, weight] of OUTER) {
    const offset = subtract(at(test, s), source[0]);
    const z = dot(offset, along);
    const rho = Math.sqrt(Math.max(0, dot(offset, offset) - z * z) + radius ** 2);
    const whole = (Math.asinh((length - z) / rho) + Math.asinh(z / rho)) / length;
    const rising = (z * whole + (Math.hypot(length - z, rho) - Math.hypot(z, rho)) / length) / length;
    for (const j of [0, 1]) {
      let [real, imaginary] = [j ? rising : whole - rising, 0];
      for (const [t, share] of INNER) {
        const r = Math.hypot(t * length - z, rho);
        real += (share * (j ? t : 1 - t) * (Math.cos(k * r) - 1)) / r;
        imaginary -= (share * (j ? t : 1 - t) * Math.sin(k * r)) / r;
      }
      for (const i of [0, 1]) {
        re[2 * i + j] += weight * (i ? s : 1 - s) * real;
        im[2 * i + j] += weight * (i ? s : 1 - s) * imaginary;
      }
    }
  }
  return [0, 1, 2, 3].map((entry) => complex(re[entry], im[entry]));
}

/** Ω, at the middle of the first wire, which needs an even count of segments. */
export function thinWireImpedance(wires: Wire[], radius: number, frequency: number) {
  const k = wavenumberAt(frequency);
  const segments = wires.flatMap(([from, to, count]) =>
    Array.from({ length: count }, (_, step): Segment => [
      at([from, to], step / count),
      at([from, to], (step + 1) / count),
    ]),
  );
  const ends = segments.flatMap((points, segment) => points.map((point, end) => ({ point, segment, end })));
  // A tent carries 1 A in along the first segment at a node, and out along one of the others.
  const tents = ends.flatMap((outward) => {
    const inward = ends.find(({ point }) => distance(point, outward.point) < 1e-9) ?? outward;
    return inward === outward ? [] : [[inward, outward].map((half, side) => ({ ...half, sign: 1 - 2 * side }))];
  });
  const means = segments.map((test) => segments.map((source) => rampMeans(test, source, radius, k)));
  const towardNode = ({ segment, end }: (typeof ends)[number]) =>
    subtract(segments[segment][end], segments[segment][1 - end]);
  const impedance = ComplexMatrix.from(tents.length, tents.length, (row, column) => {
    const terms = tents[row].flatMap((m) =>
      tents[column].map((n) => {
        const pair = means[m.segment][n.segment];
        const currents = scale(pair[2 * m.end + n.end], k * dot(towardNode(m), towardNode(n)));
        return scale(add(currents, scale(pair.reduce(add), -1 / k)), m.sign * n.sign);
      }),
    );
    return multiply(complex(0, FREE_SPACE_IMPEDANCE / (4 * Math.PI)), terms.reduce(add));
  });
  const fed = tents.findIndex(([{ point }]) => distance(point, at([wires[0][0], wires[0][1]], 0.5)) < 1e-9);
  const voltages = ComplexMatrix.from(tents.length, 1, (row) => complex(Number(row === fed)));
  return divide(complex(1), impedance.solve(voltages).get(fed, 0));
}
