// cos(kR)/R = 1/R − k²R/2 + a smooth rest. The fill's few points miss the first two terms on near pairs, by amounts
// that do not depend on frequency: those are found here, once a mesh. `tests` are the records themselves, or their
// images in a ground plane.
import { at, get, set, sumOfLanes } from '../../numerics/assembly/vectors';
import { pairAt } from './lanes';
import { addByQuadrature, addNear, addOppositeEdge, clearMoments, exchangeRoles, MOMENTS_LENGTH } from './pair-moments';
import { MOMENTS } from './potentials';
import { AREA, CENTROID, CORNERS, RADIUS, squaredDistance, triangleAt } from './triangle-record';

/** For each kernel: its mean over the pair, then the means of (r − vᵢ)·(r′ − v′ⱼ)/4 times it, j running fastest. */
export const CORRECTION_LENGTH = 20;

// Distances between centroids, in radii of the larger triangle.
const CORRECTED_WITHIN = 6.0;
const EXACT_WITHIN = 2.0;

/** Lists the triangles up to `triangle` that need a correction with it, and returns their count. */
export function listNearSources(sources: usize, tests: usize, records: usize, triangle: i32): i32 {
  const test = triangleAt(tests, triangle);
  let count = 0;
  for (let other = 0; other <= triangle; other++) {
    const source = triangleAt(records, other);
    const reach = CORRECTED_WITHIN * max(get(test, RADIUS), get(source, RADIUS));
    if (squaredDistance(at(test, CENTROID), at(source, CENTROID)) < reach * reach)
      store<i32>(sources + 4 * count++, other);
  }
  return count;
}

/** 3 × the test triangle's corner + the source's, of a point that they share, or −1. */
function sharedCorner(test: usize, source: usize): i32 {
  for (let pair = 0; pair < 9; pair++) {
    if (squaredDistance(at(test, CORNERS + 3 * (pair / 3)), at(source, CORNERS + 3 * (pair % 3))) == 0) return pair;
  }
  return -1;
}

/** Writes the pair's accurate moments, and returns the origin that they are about. */
function integratePair(moments: usize, test: usize, source: usize, fineRule: usize, scratch: usize): usize {
  const centroid = at(test, CENTROID);
  const larger = max(get(test, RADIUS), get(source, RADIUS));
  const reach = EXACT_WITHIN * larger + min(get(test, RADIUS), get(source, RADIUS));
  clearMoments(moments);
  if (squaredDistance(centroid, at(source, CENTROID)) > reach * reach) {
    addByQuadrature(moments, test, source, centroid, fineRule, 1, scratch);
    return centroid;
  }
  const shared = sharedCorner(test, source);
  if (shared >= 0) {
    addOppositeEdge(moments, source, shared % 3, test, scratch);
    exchangeRoles(moments);
    addOppositeEdge(moments, test, shared / 3, source, scratch);
    return at(test, CORNERS + 3 * (shared / 3));
  }
  if (get(source, RADIUS) == larger) {
    addNear(moments, test, source, centroid, fineRule, scratch);
  } else {
    addNear(moments, source, test, centroid, fineRule, scratch);
    exchangeRoles(moments);
  }
  return centroid;
}

function writeCorrection(correction: usize, moments: usize, test: usize, source: usize, origin: usize): void {
  const scale = 1 / (get(test, AREA) * get(source, AREA));
  for (let index = 0; index < MOMENTS; index++) set(moments, index, scale * sumOfLanes(pairAt(moments, index)));
  const plain = get(moments, 0);
  set(correction, 0, plain);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      let sum = get(moments, 7);
      for (let axis = 0; axis < 3; axis++) {
        const testCorner = get(test, CORNERS + 3 * i + axis) - get(origin, axis);
        const sourceCorner = get(source, CORNERS + 3 * j + axis) - get(origin, axis);
        sum += testCorner * (sourceCorner * plain - get(moments, 4 + axis)) - sourceCorner * get(moments, 1 + axis);
      }
      set(correction, 1 + 3 * i + j, sum / 4);
    }
  }
}

/** The accurate integrals less those of `fillRule`, for one test triangle. `scratch` takes 512 doubles. */
export function correctNearPairs(
  corrections: usize,
  tests: usize,
  records: usize,
  triangle: i32,
  sources: usize,
  count: i32,
  fillRule: usize,
  fineRule: usize,
  scratch: usize,
): void {
  const test = triangleAt(tests, triangle);
  const rest = at(scratch, MOMENTS_LENGTH);
  for (let index = 0; index < count; index++) {
    const source = triangleAt(records, load<i32>(sources + 4 * index));
    const origin = integratePair(scratch, test, source, fineRule, rest);
    addByQuadrature(scratch, test, source, origin, fillRule, -1, rest);
    const correction = at(corrections, CORRECTION_LENGTH * index);
    writeCorrection(correction, scratch, test, source, origin);
    writeCorrection(at(correction, CORRECTION_LENGTH / 2), at(scratch, 2 * MOMENTS), test, source, origin);
  }
}
