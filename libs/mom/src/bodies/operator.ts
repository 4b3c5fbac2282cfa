import {
  metalOf,
  refractiveIndexOf,
  unknownsOf,
  isLossless,
  FREE_SPACE,
  type Medium,
  type Structure,
} from '#lib/geometry';
import {
  allocate,
  columnOf,
  defineTask,
  freeThreads,
  integersAt,
  magnitude,
  runTasks,
  scoped,
  storeDoubles,
  storeIntegers,
  zeros,
  type Matrix,
} from '#lib/numerics';
import type { Extent } from '../extent.js';
import { kernels } from '../kernels.js';
import { storeOverlap, type ImperfectMetal, type Metal, type Overlap } from '../metal.js';
import { nearPairsOf, type NearPairs } from '../near-pairs.js';
import { SIX_POINTS, storeEdgeGradedRule, storeRule } from '../quadrature.js';
import { prepareReactance, type ReactanceOperator } from '../reactance.js';
import { storeSurface } from '../surface.js';

export interface Region {
  readonly medium: Medium;
  /** Address of a double for each triangle: 1 if the region lies outside it, −1 if inside, else 0. */
  readonly signs: number;
  /** The same for each function. */
  readonly functionSigns: Int8Array;
}

/** All of a structure with bodies that does not depend on frequency. */
export interface BodyOperator {
  readonly reactance: ReactanceOperator;
  /** m, of the extent. */
  readonly radius: number;
  /** The electric current on every function, then the magnetic one, M/jη₀, on those from `metalFunctions` on. */
  readonly unknowns: number;
  readonly metalFunctions: number;
  /** Free space first. */
  readonly regions: readonly Region[];
  /** Their `corrections` are those of the curl; see ../../assembly/curl-corrections.ts. */
  readonly curls?: NearPairs;
  readonly excitation: Matrix;
  readonly metal?: ImperfectMetal & { readonly overlap: Overlap };
  readonly lossless: boolean;
  readonly closedMetal?: ClosedMetal;
}

export interface ClosedMetal {
  /** For each triangle: ±1 times its normal points outward, or 0 where it keeps the EFIE. */
  readonly sides: Int8Array;
  /** For each function: the share of the magnetic-field equation in its test. */
  readonly shares: Float64Array;
  readonly turnedCurls: NearPairs;
  readonly overlap: Overlap;
}

export const CURL_CORRECTION_BYTES = 8 * 18;

/** The largest |k| of any region, over that of free space, at a wavenumber in rad/m. */
export function highestIndexOf({ bodies }: Structure, wavenumber: number): number {
  return Math.max(1, ...(bodies?.media ?? []).map((medium) => magnitude(refractiveIndexOf(medium, wavenumber))));
}

export function prepareBodies(structure: Structure, extent: Extent, largestSize: number, metal?: Metal): BodyOperator {
  const { basis, bodies, closedMetal } = structure;
  const surface = storeSurface(structure, extent);
  const reactance = prepareReactance(
    surface,
    basis,
    largestSize * highestIndexOf(structure, largestSize / extent.radius),
  );
  const unknowns = unknownsOf(structure);
  const excitation = zeros(unknowns, surface.excitation.columns);
  for (let gap = 0; gap < excitation.columns; gap++) columnOf(excitation, gap).set(columnOf(surface.excitation, gap));
  const trianglesOf = (index: number): number[] =>
    [basis.plus[index], basis.minus[index]].map((corner) => Math.floor(corner / 3));

  const regions = (bodies?.media ?? [FREE_SPACE]).map((medium, region): Region => {
    const signOf = (triangle: number): number =>
      bodies ? Number(bodies.outside[triangle] === region) - Number(bodies.inside[triangle] === region) : 1;
    const signs = Array.from({ length: surface.triangles + 1 }, (_, triangle) =>
      triangle < surface.triangles ? signOf(triangle) : 0,
    );
    return {
      medium,
      signs: storeDoubles(signs),
      functionSigns: Int8Array.from(basis.plus, (corner) => signs[Math.floor(corner / 3)]),
    };
  });
  return {
    reactance,
    radius: extent.radius,
    unknowns,
    metalFunctions: bodies?.metalFunctions ?? basis.count,
    regions,
    curls: bodies && integrateCurls(reactance, reactance.near, false),
    excitation,
    metal: metal && { ...metal, radius: extent.radius, overlap: storeOverlap(metalOf(structure)) },
    lossless: metal === undefined && regions.every(({ medium }) => isLossless(medium)),
    closedMetal: closedMetal && {
      sides: closedMetal.sides,
      shares: Float64Array.from(basis.plus, (_, index) =>
        trianglesOf(index).every((triangle) => closedMetal.sides[triangle] !== 0) ? closedMetal.magneticShare : 0,
      ),
      turnedCurls: integrateCurls(reactance, bothWays(reactance), true),
      overlap: storeOverlap(structure),
    },
  };
}

/** Each pair under both of its triangles. */
function bothWays({ surface, near }: ReactanceOperator): NearPairs {
  const lists = Array.from({ length: surface.triangles }, (): number[] => []);
  lists.forEach((list, triangle) => {
    const { sources, count } = nearPairsOf(near, triangle);
    for (const source of integersAt(sources, count)) {
      list.push(source);
      if (source !== triangle) lists[source].push(triangle);
    }
  });
  const starts = [0];
  for (const list of lists) starts.push(starts[starts.length - 1] + list.length);
  return { ...near, starts: storeIntegers(starts), sources: storeIntegers(lists.flat()) };
}

interface Share {
  readonly operator: ReactanceOperator;
  readonly curls: NearPairs;
  readonly turned: boolean;
  readonly part: number;
  readonly parts: number;
}

const correctShare = defineTask(
  'correct near curls',
  ({ operator: { surface, rule }, curls, turned, part, parts }: Share) =>
    scoped(() => {
      const [fine, dense, scratch] = [storeRule(SIX_POINTS), storeEdgeGradedRule(), allocate(8 * 64)];
      for (let triangle = part; triangle < surface.triangles; triangle += parts) {
        const { sources, count, corrections } = nearPairsOf(curls, triangle, CURL_CORRECTION_BYTES);
        kernels().correctNearCurls(
          corrections,
          surface.records,
          triangle,
          sources,
          count,
          turned,
          rule,
          fine,
          dense,
          scratch,
        );
      }
    }),
);

function integrateCurls(operator: ReactanceOperator, near: NearPairs, turned: boolean): NearPairs {
  const [pairs] = integersAt(near.starts + 4 * operator.surface.triangles, 1);
  const curls = { ...near, corrections: allocate(CURL_CORRECTION_BYTES * pairs) };
  const parts = 8 * freeThreads();
  runTasks(
    correctShare,
    Array.from({ length: parts }, (_, part) => ({ operator, curls, turned, part, parts })),
  );
  return curls;
}
