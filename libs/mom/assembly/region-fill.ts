// The interactions within one homogeneous region, whose kernel g = e^{−jkR}/R is complex. A strip has nine rows, by
// test corner i and source corner j, for each of three means, first real and then imaginary:
//   currents  (r − vᵢ)·(r′ − v′ⱼ) g/4
//   charges   g
//   curls     (r − vᵢ)·∇g × (r′ − v′ⱼ)/4, with the cross product turned by the test triangle's normal if asked
import { addProduct, at, get, set } from '../../numerics/assembly/vectors';
import { addCurl, addTested, CURL_CORRECTION_LENGTH } from './curl-corrections';
import { cosineOfHalfTurns, decay, dot3, pairAt, prepareCosine, quotientOrZero, setPair } from './lanes';
import { CORRECTION_LENGTH } from './near-corrections';
import { pointCount } from './quadrature';
import { layOutTestPoints } from './reactance-fill';
import { triangleAt } from './triangle-record';

const ROWS_OF_A_PART = 27;

/** Adds one test point to the 27 pairs of one part. `kernel` has the pairs g and g′/R of each source point. */
function addTestPoint(
  entries: usize,
  test: usize,
  source: usize,
  count: i32,
  kernel: usize,
  turned: bool,
  point: usize,
): void {
  const x = pairAt(point, 0),
    y = pairAt(point, 1),
    z = pairAt(point, 2);
  let plain = f64x2.splat(0);
  let plainX = plain,
    plainY = plain,
    plainZ = plain,
    slope = plain,
    slopeX = plain,
    slopeY = plain,
    slopeZ = plain;
  for (let inner = source + 144, end = inner + <usize>count * 64; inner < end; inner += 64, kernel += 64) {
    const value = v128.load(kernel),
      rate = v128.load(kernel, 16);
    const sx = v128.load(inner),
      sy = v128.load(inner, 16),
      sz = v128.load(inner, 32);
    plain = f64x2.add(plain, value);
    plainX = addProduct(plainX, value, sx);
    plainY = addProduct(plainY, value, sy);
    plainZ = addProduct(plainZ, value, sz);
    slope = f64x2.add(slope, rate);
    slopeX = addProduct(slopeX, rate, sx);
    slopeY = addProduct(slopeY, rate, sy);
    slopeZ = addProduct(slopeZ, rate, sz);
  }
  setPair(entries, 9, f64x2.add(pairAt(entries, 9), plain));
  for (let corner = 0; corner < 3; corner++) {
    const towardX = f64x2.sub(plainX, f64x2.mul(plain, pairAt(source, 3 * corner)));
    const towardY = f64x2.sub(plainY, f64x2.mul(plain, pairAt(source, 3 * corner + 1)));
    const towardZ = f64x2.sub(plainZ, f64x2.mul(plain, pairAt(source, 3 * corner + 2)));
    addTested(at(entries, 2 * corner), test, x, y, z, towardX, towardY, towardZ);
  }
  const gradientX = f64x2.sub(f64x2.mul(slope, x), slopeX);
  const gradientY = f64x2.sub(f64x2.mul(slope, y), slopeY);
  const gradientZ = f64x2.sub(f64x2.mul(slope, z), slopeZ);
  addCurl(at(entries, 36), test, source, turned, x, y, z, gradientX, gradientY, gradientZ);
}

/** For the first `sourceCount` sources, each times its entry of `signs`. k = wavenumber − j attenuation. `scratch` takes 256 doubles. */
export function fillRegionStrip(
  strip: usize,
  stripStep: usize,
  records: usize,
  triangle: i32,
  sources: usize,
  sourceCount: i32,
  signs: usize,
  rule: usize,
  wavenumber: f64,
  attenuation: f64,
  turned: bool,
  scratch: usize,
): void {
  const test = triangleAt(records, triangle);
  const count = pointCount(rule);
  const entries = at(scratch, 20);
  const testPoints = at(entries, 4 * ROWS_OF_A_PART);
  const kernel = at(testPoints, 8 * count);
  prepareCosine(scratch);
  layOutTestPoints(testPoints, test, rule);
  const pointBytes = <usize>count * 64;
  const phaseRate = f64x2.splat(wavenumber),
    lossRate = f64x2.splat(attenuation),
    halfTurns = f64x2.splat(wavenumber / Math.PI);

  for (let first = 0, source = sources; first < sourceCount; first += 2, source += 144 + pointBytes) {
    const sign = v128.load(at(signs, first));
    for (let row = 0; row < 2 * ROWS_OF_A_PART; row++) setPair(entries, row, f64x2(0, 0));
    for (let outer = testPoints; outer < testPoints + pointBytes && v128.any_true(sign); outer += 64) {
      const outerWeight = f64x2.mul(sign, v128.load(outer, 48));
      for (let inner = source + 144, entry = kernel; entry < kernel + pointBytes; inner += 64, entry += 64) {
        const dx = f64x2.sub(v128.load(outer), v128.load(inner));
        const dy = f64x2.sub(v128.load(outer, 16), v128.load(inner, 16));
        const dz = f64x2.sub(v128.load(outer, 32), v128.load(inner, 32));
        const distance = f64x2.sqrt(dot3(dx, dy, dz, dx, dy, dz));
        const inverse = quotientOrZero(f64x2(1, 1), distance);
        const weight = f64x2.mul(outerWeight, v128.load(inner, 48));
        const size = f64x2.mul(
          attenuation == 0 ? weight : f64x2.mul(weight, decay(f64x2.mul(lossRate, distance))),
          inverse,
        );
        const turns = f64x2.mul(halfTurns, distance);
        const re = f64x2.mul(size, cosineOfHalfTurns(turns, scratch));
        const im = f64x2.mul(size, cosineOfHalfTurns(f64x2.add(turns, f64x2(0.5, 0.5)), scratch));
        // g′/R = −(1/R + jk) g/R. Where the points coincide, what is smooth of g is −jk.
        const along = f64x2.mul(f64x2.add(inverse, lossRate), inverse);
        const across = f64x2.mul(phaseRate, inverse);
        const coincident = v128.and(weight, f64x2.eq(distance, f64x2(0, 0)));
        v128.store(entry, f64x2.sub(re, f64x2.mul(coincident, lossRate)));
        v128.store(entry, f64x2.sub(f64x2.mul(across, im), f64x2.mul(along, re)), 16);
        v128.store(entry, f64x2.sub(im, f64x2.mul(coincident, phaseRate)), 32);
        v128.store(entry, f64x2.neg(addProduct(f64x2.mul(along, im), across, re)), 48);
      }
      addTestPoint(entries, test, source, count, kernel, turned, outer);
      addTestPoint(at(entries, 2 * ROWS_OF_A_PART), test, source, count, kernel + 32, turned, outer);
    }
    let target = at(strip, first);
    for (let part = 0; part < 2 * ROWS_OF_A_PART; part += ROWS_OF_A_PART) {
      for (let row = 0; row < ROWS_OF_A_PART; row++, target += stripStep) {
        const isCharge = row >= 9 && row < 18;
        v128.store(
          target,
          isCharge ? pairAt(entries, part + 9) : f64x2.mul(pairAt(entries, part + row), f64x2(0.25, 0.25)),
        );
      }
    }
  }
}

/** Adds the near corrections of 1/R and of R, the second times `ofLinear` = −k²/2. Those of g may be left out, as 0. */
export function correctRegionStrip(
  strip: usize,
  stripStep: usize,
  sources: usize,
  count: i32,
  signs: usize,
  corrections: usize,
  curlCorrections: usize,
  ofLinearRe: f64,
  ofLinearIm: f64,
): void {
  for (let index = 0; index < count; index++) {
    const source = load<i32>(sources + 4 * index);
    const sign = get(signs, source);
    const ofKernel = at(corrections, CORRECTION_LENGTH * index);
    const ofCurl = at(curlCorrections, CURL_CORRECTION_LENGTH * index);
    for (let row = corrections ? 0 : 18; row < ROWS_OF_A_PART && sign != 0; row++) {
      const entry = row < 9 ? at(ofKernel, row + 1) : row < 18 ? ofKernel : at(ofCurl, row - 18);
      const linear = sign * get(entry, (row < 18 ? CORRECTION_LENGTH : CURL_CORRECTION_LENGTH) / 2);
      const real = strip + row * stripStep;
      const imaginary = real + ROWS_OF_A_PART * stripStep;
      set(real, source, get(real, source) + sign * get(entry, 0) + ofLinearRe * linear);
      set(imaginary, source, get(imaginary, source) + ofLinearIm * linear);
    }
  }
}

/** Leaves half of each pair in the strip, the other half being its transpose. */
export function halveRegionStrip(strip: usize, stripStep: usize, triangle: i32): void {
  for (let row = 0; row < 2 * ROWS_OF_A_PART; row++, strip += stripStep) {
    set(strip, triangle, get(strip, triangle) / 2);
    set(strip, triangle + 1, 0);
  }
}
