// ∇g = ∇(1/R) − k²∇R/2 + a smooth rest. As for g itself, what the fill's points miss of the first two terms on near
// pairs does not depend on frequency. The source is integrated in closed form.
import { addProduct, at, get, set, sumOfLanes } from '../../numerics/assembly/vectors';
import { along, both, dot3, logarithm, pairAt, quotientOrZero, setPair } from './lanes';
import { solidAngle } from './potentials';
import { coordinateOf, coordinatesOf, pointCount, weightOf, weightsOf } from './quadrature';
import {
  AREA,
  CENTROID,
  CORNERS,
  NORMAL,
  OUTWARDS,
  RADIUS,
  squaredDistance,
  TANGENTS,
  triangleAt,
} from './triangle-record';

/** The nine entries of ∇(1/R), then those of ∇R. */
export const CURL_CORRECTION_LENGTH = 18;

/** Between centroids, in the sum of the radii: within this the test triangle needs the dense rule. */
const DENSE_WITHIN = 1.3;

/** Adds (r − vᵢ)·u to every third pair of `entries`. */
export function addTested(entries: usize, test: usize, x: v128, y: v128, z: v128, ux: v128, uy: v128, uz: v128): void {
  const whole = dot3(x, y, z, ux, uy, uz);
  for (let corner = 0; corner < 9; corner += 3)
    setPair(entries, corner, f64x2.add(pairAt(entries, corner), f64x2.sub(whole, along(at(test, corner), ux, uy, uz))));
}

function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** Adds the nine entries for the gradient (gx, gy, gz) at r. Along R it has no moment, so r may stand for r′. `corners` are pairs. */
export function addCurl(
  entries: usize,
  test: usize,
  corners: usize,
  turned: bool,
  x: v128,
  y: v128,
  z: v128,
  gx: v128,
  gy: v128,
  gz: v128,
): void {
  for (let corner = 0; corner < 3; corner++) {
    const ax = f64x2.sub(x, pairAt(corners, 3 * corner));
    const ay = f64x2.sub(y, pairAt(corners, 3 * corner + 1));
    const az = f64x2.sub(z, pairAt(corners, 3 * corner + 2));
    const ux = minor(gy, az, gz, ay),
      uy = minor(gz, ax, gx, az),
      uz = minor(gx, ay, gy, ax);
    const target = at(entries, 2 * corner);
    if (turned) {
      const nx = both(test, NORMAL),
        ny = both(test, NORMAL + 1),
        nz = both(test, NORMAL + 2);
      addTested(target, test, x, y, z, minor(ny, uz, nz, uy), minor(nz, ux, nx, uz), minor(nx, uy, ny, ux));
    } else {
      addTested(target, test, x, y, z, ux, uy, uz);
    }
  }
}

/** Two test points. In the source's own plane the normal part is the principal value, 0. */
function addExactly(
  entries: usize,
  test: usize,
  source: usize,
  corners: usize,
  turned: bool,
  x: v128,
  y: v128,
  z: v128,
  weight: v128,
): void {
  let toX = f64x2.sub(both(source, CORNERS), x),
    toY = f64x2.sub(both(source, CORNERS + 1), y),
    toZ = f64x2.sub(both(source, CORNERS + 2), z);
  let toStart = f64x2.sqrt(dot3(toX, toY, toZ, toX, toY, toZ));
  const depth = along(at(source, NORMAL), toX, toY, toZ);
  let potential = f64x2.splat(0);
  let inverseX = potential,
    inverseY = potential,
    inverseZ = potential,
    linearX = potential,
    linearY = potential,
    linearZ = potential;
  for (let edge = 0; edge < 3; edge++) {
    const tangent = at(source, TANGENTS + 3 * edge),
      outward = at(source, OUTWARDS + 3 * edge);
    const start = along(tangent, toX, toY, toZ),
      offset = along(outward, toX, toY, toZ);
    const corner = at(source, edge == 2 ? CORNERS : CORNERS + 3 * edge + 3);
    toX = f64x2.sub(both(corner, 0), x);
    toY = f64x2.sub(both(corner, 1), y);
    toZ = f64x2.sub(both(corner, 2), z);
    const end = along(tangent, toX, toY, toZ);
    const toEnd = f64x2.sqrt(dot3(toX, toY, toZ, toX, toY, toZ));
    const detour = f64x2.add(toStart, toEnd),
      length = f64x2.sub(end, start);
    const lineInverse = logarithm(
      f64x2.div(f64x2.add(detour, length), f64x2.pmax(f64x2.sub(detour, length), f64x2(1e-30, 1e-30))),
    );
    const toLineSquared = addProduct(f64x2.mul(depth, depth), offset, offset);
    const lineLinear = f64x2.mul(
      f64x2(0.5, 0.5),
      addProduct(minor(end, toEnd, start, toStart), toLineSquared, lineInverse),
    );
    potential = addProduct(potential, offset, lineInverse);
    inverseX = addProduct(inverseX, both(outward, 0), lineInverse);
    inverseY = addProduct(inverseY, both(outward, 1), lineInverse);
    inverseZ = addProduct(inverseZ, both(outward, 2), lineInverse);
    linearX = addProduct(linearX, both(outward, 0), lineLinear);
    linearY = addProduct(linearY, both(outward, 1), lineLinear);
    linearZ = addProduct(linearZ, both(outward, 2), lineLinear);
    toStart = toEnd;
  }
  const height = f64x2.abs(depth);
  const angle = v128.and(solidAngle(source, x, y, z, height), f64x2.gt(height, f64x2(1e-13, 1e-13)));
  const ofInverse = v128.bitselect(f64x2.neg(angle), angle, f64x2.gt(depth, f64x2(0, 0)));
  const ofLinear = f64x2.mul(depth, f64x2.sub(potential, f64x2.mul(height, angle)));
  // All of these are the gradients' negatives, and sums over the source rather than means.
  const factor = f64x2.mul(weight, f64x2.splat(-1 / get(source, AREA)));
  const nx = both(source, NORMAL),
    ny = both(source, NORMAL + 1),
    nz = both(source, NORMAL + 2);
  addCurl(
    entries,
    test,
    corners,
    turned,
    x,
    y,
    z,
    f64x2.mul(factor, addProduct(inverseX, nx, ofInverse)),
    f64x2.mul(factor, addProduct(inverseY, ny, ofInverse)),
    f64x2.mul(factor, addProduct(inverseZ, nz, ofInverse)),
  );
  addCurl(
    at(entries, 18),
    test,
    corners,
    turned,
    x,
    y,
    z,
    f64x2.mul(factor, addProduct(linearX, nx, ofLinear)),
    f64x2.mul(factor, addProduct(linearY, ny, ofLinear)),
    f64x2.mul(factor, addProduct(linearZ, nz, ofLinear)),
  );
}

/** Takes off two test points, with the source by `rule` as in the fill. */
function subtractByRule(
  entries: usize,
  test: usize,
  source: usize,
  corners: usize,
  turned: bool,
  x: v128,
  y: v128,
  z: v128,
  weight: v128,
  rule: usize,
): void {
  for (let point = 0; point < pointCount(rule); point++) {
    const dx = f64x2.sub(x, f64x2.splat(coordinateOf(rule, point, source, 0)));
    const dy = f64x2.sub(y, f64x2.splat(coordinateOf(rule, point, source, 1)));
    const dz = f64x2.sub(z, f64x2.splat(coordinateOf(rule, point, source, 2)));
    const square = dot3(dx, dy, dz, dx, dy, dz);
    const linear = quotientOrZero(f64x2.mul(weight, f64x2.splat(-weightOf(rule, point))), f64x2.sqrt(square));
    const inverse = f64x2.neg(quotientOrZero(linear, square));
    addCurl(
      entries,
      test,
      corners,
      turned,
      x,
      y,
      z,
      f64x2.mul(inverse, dx),
      f64x2.mul(inverse, dy),
      f64x2.mul(inverse, dz),
    );
    addCurl(
      at(entries, 18),
      test,
      corners,
      turned,
      x,
      y,
      z,
      f64x2.mul(linear, dx),
      f64x2.mul(linear, dy),
      f64x2.mul(linear, dz),
    );
  }
}

function correctPair(
  entries: usize,
  test: usize,
  source: usize,
  turned: bool,
  fillRule: usize,
  outerRule: usize,
): void {
  const corners = at(entries, 2 * CURL_CORRECTION_LENGTH);
  for (let index = 0; index < 9; index++) setPair(corners, index, both(source, CORNERS + index));
  for (let point = 0; point < pointCount(outerRule); point += 2) {
    const x = coordinatesOf(outerRule, point, test, 0),
      y = coordinatesOf(outerRule, point, test, 1),
      z = coordinatesOf(outerRule, point, test, 2);
    addExactly(entries, test, source, corners, turned, x, y, z, weightsOf(outerRule, point));
  }
  for (let point = 0; point < pointCount(fillRule); point += 2) {
    const x = coordinatesOf(fillRule, point, test, 0),
      y = coordinatesOf(fillRule, point, test, 1),
      z = coordinatesOf(fillRule, point, test, 2);
    subtractByRule(entries, test, source, corners, turned, x, y, z, weightsOf(fillRule, point), fillRule);
  }
}

/** For one test triangle and its near sources. `denseRule` must bear a logarithm along each edge. `scratch` takes 64 doubles. */
export function correctNearCurls(
  corrections: usize,
  records: usize,
  triangle: i32,
  sources: usize,
  count: i32,
  turned: bool,
  fillRule: usize,
  fineRule: usize,
  denseRule: usize,
  scratch: usize,
): void {
  const test = triangleAt(records, triangle);
  for (let index = 0; index < count; index++) {
    const source = triangleAt(records, load<i32>(sources + 4 * index));
    const square = squaredDistance(at(test, CENTROID), at(source, CENTROID));
    const rule = sqrt(square) < DENSE_WITHIN * (get(test, RADIUS) + get(source, RADIUS)) ? denseRule : fineRule;
    // Unturned, the operator is symmetric, and the smaller triangle is the easier one to test on.
    const exchanged = !turned && get(source, RADIUS) < get(test, RADIUS);
    for (let entry = 0; entry < CURL_CORRECTION_LENGTH; entry++) setPair(scratch, entry, f64x2(0, 0));
    if (source != test)
      correctPair(scratch, exchanged ? source : test, exchanged ? test : source, turned, fillRule, rule);
    for (let entry = 0; entry < CURL_CORRECTION_LENGTH; entry++) {
      const own = entry % 9;
      const from = exchanged ? entry - own + 3 * (own % 3) + own / 3 : entry;
      set(corrections, CURL_CORRECTION_LENGTH * index + entry, sumOfLanes(pairAt(scratch, from)) / 4);
    }
  }
}
