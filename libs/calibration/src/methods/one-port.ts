import { InputError, refuseBeyond } from '#lib/core';
import {
  add,
  complex,
  conjugate,
  divide,
  multiply,
  scale,
  squaredMagnitude,
  subtract,
  type Complex,
} from '#lib/numerics';
import type { PathTerms } from '../error-terms.js';
import type { KnownReflection } from '../standards.js';
import { describeSpans, pointsWhere } from '../wording.js';
import { standardsOf, type Problem } from './problem.js';

/** Three reflections must lie this far apart. Errors in a standard grow as the inverse of the distance. */
const LEAST_SEPARATION = 1e-3;
const SAFE_SEPARATION = 0.25;
/** Raw readings this much closer than their definitions are the same standard: no usable test port distorts so. */
const SAME_READING = 0.02;
const MOST_RESIDUAL = 0.05;
/** On one port. Every three of them are compared at every point. */
const MOST_REFLECTIONS = 32;

/** One for each standard, at a point. */
type Reflections = (point: number) => Complex[];

export function correctReflection({ leakage, match, tracking }: PathTerms, raw: Complex): Complex {
  const difference = subtract(raw, leakage);
  return divide(difference, add(tracking, multiply(match, difference)));
}

/** Fills in a port's directivity, source match and reflection tracking from three or more known reflections. */
export function solveOnePort(problem: Problem, port: number): void {
  const { frequencies, terms, reference, warn } = problem;
  const standards = standardsOf(problem, 'reflection', port);
  if (standards.length < 3) {
    const found = standards.length === 0 ? 'none' : `only ${standards.map(({ name }) => name).join(' and ')}`;
    throw new InputError(
      `Port ${port} needs three known reflections, such as a short, an open and a load, but has ${found}. ` +
        `Each is written as { port: ${port}, raw: load.s1p, definition: load }.`,
    );
  }
  refuseBeyond(MOST_REFLECTIONS, standards.length, `known reflections on port ${port}`, standards.at(-1)?.place);
  const defined = standards.map(({ definition }) => definition.at(frequencies, reference, warn));
  // Made afresh for each point: kept for all, they cost more in garbage collection than the solution takes.
  const known: Reflections = (point) => defined.map((s) => s[point].get(0, 0));
  const read: Reflections = (point) => standards.map(({ raw }) => raw.s[point].get(0, 0));
  checkSeparation(problem, port, standards, known, read);

  const index = problem.ports.indexOf(port);
  frequencies.forEach((_, point) => terms.set(point, index, index, fitOnePort(known(point), read(point))));
  checkMatch(problem, index, index, `Are two of ${standards.map(({ name }) => name).join(', ')} swapped?`);
  if (standards.length === 3) return;

  const misfits = pointsWhere(frequencies, (point) =>
    read(point).some(
      (raw, at) => distance(correctReflection(terms.get(point, index, index), raw), known(point)[at]) > MOST_RESIDUAL,
    ),
  );
  if (misfits.length > 0) {
    warn(
      `The ${standards.length} standards of port ${port} disagree by more than ${MOST_RESIDUAL} at ` +
        `${describeSpans(frequencies, misfits)}. One is swapped, loose or not as it is defined.`,
    );
  }
}

/** Least squares on raw = directivity + match · Γ raw + (tracking − directivity · match) Γ; exact for three. */
function fitOnePort(known: readonly Complex[], read: readonly Complex[]): PathTerms {
  const products = known.map((reflection, at) => multiply(reflection, read[at]));
  // Taking out the means takes out the directivity, and leaves two columns to orthogonalise.
  const [meanKnown, meanProduct, meanRead] = [mean(known), mean(products), mean(read)];
  const first = known.map((value) => subtract(value, meanKnown));
  const second = products.map((value) => subtract(value, meanProduct));
  const target = read.map((value) => subtract(value, meanRead));
  const overlap = projection(first, second);
  const match = projection(
    second.map((value, at) => subtract(value, multiply(overlap, first[at]))),
    target,
  );
  const slope = subtract(projection(first, target), multiply(match, overlap));
  const leakage = subtract(meanRead, add(multiply(match, meanProduct), multiply(slope, meanKnown)));
  return { leakage, match, tracking: add(slope, multiply(leakage, match)) };
}

function mean(values: readonly Complex[]): Complex {
  return scale(values.reduce(add), 1 / values.length);
}

function projection(onto: readonly Complex[], vector: readonly Complex[]): Complex {
  let [product, norm] = [complex(0), 0];
  for (let at = 0; at < onto.length; at++) {
    product = add(product, multiply(conjugate(onto[at]), vector[at]));
    norm += squaredMagnitude(onto[at]);
  }
  return scale(product, 1 / norm);
}

function distance(a: Complex, b: Complex): number {
  return Math.sqrt(squaredMagnitude(subtract(a, b)));
}

interface Spread {
  /** The least distance within the three values that lie farthest apart. */
  readonly separation: number;
  /** The two between which it is. */
  readonly pair: readonly [number, number];
  readonly widest: number;
}

function spreadOf(values: readonly Complex[]): Spread {
  let best: Spread = { separation: -1, pair: [0, 1], widest: 0 };
  for (let a = 0; a < values.length; a++) {
    for (let b = a + 1; b < values.length; b++) {
      for (let c = b + 1; c < values.length; c++) {
        const ab = distance(values[a], values[b]);
        const ac = distance(values[a], values[c]);
        const bc = distance(values[b], values[c]);
        const separation = Math.min(ab, ac, bc);
        if (separation <= best.separation) continue;
        const pair = separation === ab ? ([a, b] as const) : ([separation === ac ? a : b, c] as const);
        best = { separation, pair, widest: Math.max(ab, ac, bc) };
      }
    }
  }
  return best;
}

function shapeOf({ separation, widest }: Spread): number {
  return widest > 0 ? separation / widest : 0;
}

function checkSeparation(
  { frequencies, warn }: Problem,
  port: number,
  standards: readonly KnownReflection[],
  known: Reflections,
  read: Reflections,
): void {
  const equal: number[] = [];
  const close: number[] = [];
  const alike: number[] = [];
  for (let point = 0; point < frequencies.length; point++) {
    const defined = spreadOf(known(point));
    if (defined.separation < LEAST_SEPARATION) equal.push(point);
    if (defined.separation < SAFE_SEPARATION) close.push(point);
    if (shapeOf(spreadOf(read(point))) < SAME_READING * shapeOf(defined)) alike.push(point);
  }

  const describe = (values: Reflections, points: number[], finding: string): string => {
    const names = spreadOf(values(points[0]))
      .pair.map((at) => standards[at].name)
      .join(' and ');
    return `On port ${port}, ${names} ${finding} at ${describeSpans(frequencies, points)}.`;
  };
  const refuse = (values: Reflections, points: number[], finding: string, advice: string): never => {
    throw new InputError(
      `${describe(values, points, finding)} ${advice}`,
      standards[spreadOf(values(points[0])).pair[1]].place,
    );
  };

  if (equal.length > 0) {
    refuse(known, equal, 'are defined as the same reflection', 'Three different ones are needed at every frequency.');
  }
  if (alike.length > frequencies.length / 2 || alike.some((point) => spreadOf(read(point)).separation === 0)) {
    refuse(read, alike, 'read the same', 'Was one standard measured twice, or on another port?');
  }
  if (alike.length > 0) warn(`${describe(read, alike, 'read almost the same')} Results there are not to be trusted.`);
  if (close.length > 0) {
    warn(
      `${describe(known, close, `differ by less than ${SAFE_SEPARATION}`)} The calibration is ill-conditioned ` +
        'there, and magnifies noise. Add another standard.',
    );
  }
}

/** A test port is passive, so a match of 1 or more shows that the standards are not what they are said to be. */
export function checkMatch(problem: Problem, row: number, column: number, advice: string): void {
  const { frequencies, terms, ports, warn } = problem;
  const active = pointsWhere(frequencies, (point) => !(squaredMagnitude(terms.get(point, row, column).match) < 1));
  if (active.length === 0) return;
  const message =
    `The ${row === column ? 'source' : 'load'} match of port ${ports[row]} comes out at 1 or more at ` +
    `${describeSpans(frequencies, active)}, which no test port can have. ${advice}`;
  if (active.length > frequencies.length / 2) throw new InputError(message);
  warn(message);
}
