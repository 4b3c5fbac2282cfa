// A strip holds one test triangle's interactions with the sources up to itself: nine rows, by test corner i and source
// corner j, of the mean of [vectorFactor (r − vᵢ)·(r′ − v′ⱼ)/4 − scalarFactor] cos(kR)/R.
import { addProduct, at, get, set } from '../../numerics/assembly/vectors';
import { both, cosineOfHalfTurns, dot3, quotientOrZero, pairAt, prepareCosine, setPair } from './lanes';
import { CORRECTION_LENGTH } from './near-corrections';
import { coordinateOf, pointCount, weightOf } from './quadrature';
import { CORNERS, triangleAt } from './triangle-record';

/** Interleaves two triangles in each record of `sources`: their corners, then the rule's points with their weights. */
export function layOutSources(sources: usize, records: usize, triangles: i32, rule: usize): void {
  const points = pointCount(rule);
  for (let triangle = 0; triangle < triangles + (triangles & 1); triangle++) {
    const record = triangleAt(records, min(triangle, triangles - 1));
    const lane = at(sources, (triangle >> 1) * (18 + 8 * points) + (triangle & 1));
    for (let index = 0; index < 9; index++) set(lane, 2 * index, get(record, CORNERS + index));
    for (let point = 0; point < points; point++) {
      for (let axis = 0; axis < 3; axis++)
        set(lane, 18 + 8 * point + 2 * axis, coordinateOf(rule, point, record, axis));
      set(lane, 18 + 8 * point + 6, weightOf(rule, point));
    }
  }
}

/** The rule's points on the test triangle with their weights, each in both lanes. */
export function layOutTestPoints(target: usize, test: usize, rule: usize): void {
  for (let point = 0; point < pointCount(rule); point++) {
    for (let axis = 0; axis < 3; axis++)
      setPair(target, 4 * point + axis, f64x2.splat(coordinateOf(rule, point, test, axis)));
    setPair(target, 4 * point + 3, f64x2.splat(weightOf(rule, point)));
  }
}

/** `scratch` takes 256 doubles. */
export function fillStrip(
  strip: usize,
  stripStep: usize,
  tests: usize,
  triangle: i32,
  sources: usize,
  rule: usize,
  wavenumber: f64,
  vectorFactor: f64,
  scalarFactor: f64,
  scratch: usize,
): void {
  const test = triangleAt(tests, triangle);
  const count = pointCount(rule);
  const testPoints = at(scratch, 20);
  const kernel = at(testPoints, 8 * count);
  prepareCosine(scratch);
  layOutTestPoints(testPoints, test, rule);
  const halfTurns = f64x2.splat(wavenumber / Math.PI);
  const pointBytes = <usize>count * 64;

  for (let first = 0, source = sources; first <= triangle; first += 2, source += 144 + pointBytes) {
    const sourcePoints = source + 144;
    let entry = kernel;
    for (let outer = testPoints; outer < testPoints + pointBytes; outer += 64) {
      const x = v128.load(outer),
        y = v128.load(outer, 16),
        z = v128.load(outer, 32);
      for (let inner = sourcePoints; inner < sourcePoints + pointBytes; inner += 64, entry += 16) {
        const dx = f64x2.sub(x, v128.load(inner)),
          dy = f64x2.sub(y, v128.load(inner, 16)),
          dz = f64x2.sub(z, v128.load(inner, 32));
        const distance = f64x2.sqrt(dot3(dx, dy, dz, dx, dy, dz));
        const cosine = cosineOfHalfTurns(f64x2.mul(halfTurns, distance), scratch);
        v128.store(entry, f64x2.mul(cosine, quotientOrZero(v128.load(inner, 48), distance)));
      }
    }

    // The moments ∬g, ∬r g, ∬r′ g and ∬r·r′ g, about the origin.
    let plain = f64x2.splat(0);
    let testX = plain,
      testY = plain,
      testZ = plain,
      sourceX = plain,
      sourceY = plain,
      sourceZ = plain,
      mixed = plain;
    entry = kernel;
    for (let outer = testPoints; outer < testPoints + pointBytes; outer += 64) {
      const weight = v128.load(outer, 48);
      let sum = f64x2.splat(0);
      let sumX = sum,
        sumY = sum,
        sumZ = sum;
      for (let inner = sourcePoints; inner < sourcePoints + pointBytes; inner += 64, entry += 16) {
        const value = f64x2.mul(v128.load(entry), weight);
        sum = f64x2.add(sum, value);
        sumX = addProduct(sumX, value, v128.load(inner));
        sumY = addProduct(sumY, value, v128.load(inner, 16));
        sumZ = addProduct(sumZ, value, v128.load(inner, 32));
      }
      const x = v128.load(outer),
        y = v128.load(outer, 16),
        z = v128.load(outer, 32);
      plain = f64x2.add(plain, sum);
      testX = addProduct(testX, sum, x);
      testY = addProduct(testY, sum, y);
      testZ = addProduct(testZ, sum, z);
      sourceX = f64x2.add(sourceX, sumX);
      sourceY = f64x2.add(sourceY, sumY);
      sourceZ = f64x2.add(sourceZ, sumZ);
      mixed = f64x2.add(mixed, dot3(x, y, z, sumX, sumY, sumZ));
    }

    const quarter = f64x2.splat(vectorFactor / 4);
    const charge = f64x2.mul(f64x2.splat(scalarFactor), plain);
    let target = at(strip, first);
    for (let corner = test; corner < test + 72; corner += 24) {
      const vx = both(corner, 0),
        vy = both(corner, 1),
        vz = both(corner, 2);
      const fixed = f64x2.sub(mixed, dot3(vx, vy, vz, sourceX, sourceY, sourceZ));
      const x = f64x2.sub(f64x2.mul(vx, plain), testX),
        y = f64x2.sub(f64x2.mul(vy, plain), testY),
        z = f64x2.sub(f64x2.mul(vz, plain), testZ);
      for (let other = source; other < sourcePoints; other += 48, target += stripStep) {
        const current = f64x2.add(fixed, dot3(x, y, z, pairAt(other, 0), pairAt(other, 1), pairAt(other, 2)));
        v128.store(target, f64x2.sub(f64x2.mul(quarter, current), charge));
      }
    }
  }
}

/** Adds the near corrections. The strip then holds half of each pair, the other half being its transpose. */
export function correctStrip(
  strip: usize,
  stripStep: usize,
  triangle: i32,
  sources: usize,
  count: i32,
  corrections: usize,
  wavenumber: f64,
  vectorFactor: f64,
  scalarFactor: f64,
): void {
  const ofLinear = (-wavenumber * wavenumber) / 2;
  for (let index = 0; index < count; index++) {
    const inverse = at(corrections, CORRECTION_LENGTH * index);
    const linear = at(inverse, CORRECTION_LENGTH / 2);
    const charge = scalarFactor * (get(inverse, 0) + ofLinear * get(linear, 0));
    let target = at(strip, load<i32>(sources + 4 * index));
    for (let entry = 1; entry <= 9; entry++, target += stripStep) {
      store<f64>(
        target,
        load<f64>(target) + vectorFactor * (get(inverse, entry) + ofLinear * get(linear, entry)) - charge,
      );
    }
  }
  for (let row = 0; row < 9; row++, strip += stripStep) {
    set(strip, triangle, get(strip, triangle) / 2);
    set(strip, triangle + 1, 0);
  }
}

/** Adds one test corner's three rows to a matrix column. `halves` has each function's two places in those rows. */
export function addStripToColumn(column: usize, rows: usize, halves: usize, functions: i32, sign: f64): void {
  for (const end = at(column, functions); column < end; column += 8, halves += 8) {
    const difference = get(rows, load<i32>(halves)) - get(rows, load<i32>(halves, 4));
    store<f64>(column, load<f64>(column) + sign * difference);
  }
}
