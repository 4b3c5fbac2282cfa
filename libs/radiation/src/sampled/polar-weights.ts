import { complex, ComplexMatrix, gaussLegendre, SingularMatrixError } from '#lib/numerics';

/** Beyond this the local rule is as good, and the solve takes long. */
const MOST_INTERPOLATED = 400;
const GAUSS_POINTS = gaussLegendre(4);

/** Weights for ∫ f sin θ dθ from `start` to `stop`, with f known at the rising `thetas`. All are in radians. */
export function polarWeights(thetas: readonly number[], start: number, stop: number): number[] {
  const whole = start === 0 && stop === Math.PI && thetas.length <= MOST_INTERPOLATED;
  const positive = (weights: number[] | undefined): number[] | undefined =>
    weights?.every((weight) => weight > -1e-14) ? weights.map((weight) => Math.max(0, weight)) : undefined;
  return (
    positive(whole ? interpolatoryWeights(thetas) : undefined) ??
    positive(localWeights(thetas, start, stop, 4)) ??
    positive(localWeights(thetas, start, stop, 2)) ??
    localWeights(thetas, start, stop, 1)
  );
}

/**
 * Exact for polynomials in cos θ, which is what a product of spherical waves is once it is averaged over φ.
 * On even steps this is the rule of Clenshaw and Curtis, or without the poles that of Fejér.
 */
function interpolatoryWeights(thetas: readonly number[]): number[] | undefined {
  const size = thetas.length;
  const cosines = ComplexMatrix.from(size, size, (order, ring) => complex(Math.cos(order * thetas[ring])));
  const integrals = ComplexMatrix.from(size, 1, (order) => complex(order % 2 === 0 ? 2 / (1 - order ** 2) : 0));
  try {
    const weights = cosines.solve(integrals);
    return thetas.map((_, ring) => weights.get(ring, 0).re);
  } catch (error) {
    if (error instanceof SingularMatrixError) return undefined;
    throw error;
  }
}

/** Between two rings, f is the polynomial through the nearest `nodes` of them. */
function localWeights(thetas: readonly number[], start: number, stop: number, nodes: number): number[] {
  const weights = thetas.map(() => 0);
  const edges = [start, ...thetas, stop];
  const count = Math.min(nodes, thetas.length);
  for (let interval = 0; interval <= thetas.length; interval++) {
    const first = Math.max(0, Math.min(thetas.length - count, interval - Math.ceil(count / 2)));
    const half = (edges[interval + 1] - edges[interval]) / 2;
    for (const { node, weight } of GAUSS_POINTS) {
      const theta = edges[interval] + half * (1 + node);
      for (let ring = first; ring < first + count; ring++) {
        let share = half * weight * Math.sin(theta);
        for (let other = first; other < first + count; other++)
          if (other !== ring) share *= (theta - thetas[other]) / (thetas[ring] - thetas[other]);
        weights[ring] += share;
      }
    }
  }
  return weights;
}
