// As for metal alone, Z and the wave shapes are projected on the span of the currents at Chebyshev nodes. The basis is
// real, so the projection keeps Z symmetric and its resistance positive.
import {
  addLowerProduct,
  addProduct,
  addScaled,
  allocateMatrix,
  block,
  chebyshevCount,
  chebyshevNodes,
  chebyshevWeights,
  columnNorms,
  columnsOf,
  complexProduct,
  copyInto,
  defineTask,
  entriesOf,
  joinColumns,
  lastCoefficientWeights,
  partsOfColumns,
  product,
  projectSymmetric,
  rowsOf,
  runTasks,
  scaleColumn,
  scoped,
  solveComplexSymmetric,
  storeMatrix,
  transposed,
  weightedSum,
  zeros,
} from '#lib/numerics';
import type { ComplexParts, Matrix } from '#lib/numerics';
import { runFullSizeTasks, type Point } from '../full-solve.js';
import { sheetImpedance, timesOverlap, type ImperfectMetal } from '../metal.js';
import type { Wanted } from '../point-solution.js';
import { withWitnesses, WITNESSES } from '../reduced-model.js';
import type { ReducedSolve } from '../reduced-solve.js';
import { powerNormalisation } from '../solution-error.js';
import { fillBodies } from './fill.js';
import type { BodyOperator } from './operator.js';
import { solveScattering, type Scattering } from './scattering.js';
import { bodyShapes, radiationRows, wavesUpTo } from './waves.js';

const TABLES = ['re', 'im', 'shapes', 'excitation', 'basis', 'overlap'] as const;

/** `re` and `im` have a column for each node: ka·Z, projected. `Table` is a matrix in the heap, or its entries. */
export type ReducedBodies<Table = Matrix> = Readonly<Record<(typeof TABLES)[number], Table>> & {
  /** Basis vectors and witnesses. */
  readonly vectors: number;
  readonly nodes: readonly number[];
  readonly degree: number;
  readonly metal?: ImperfectMetal;
  readonly lossless: boolean;
};

interface NodeRequest {
  readonly operator: BodyOperator;
  readonly vectors: Matrix;
  readonly size: number;
  readonly degree: number;
  readonly targets: Readonly<Record<'re' | 'im' | 'shapes', Matrix>>;
}

const projectNode = defineTask('project bodies', ({ operator, vectors, size, degree, targets }: NodeRequest) =>
  scoped(() => {
    const parts = { re: allocateMatrix(vectors.rows, vectors.rows), im: allocateMatrix(vectors.rows, vectors.rows) };
    fillBodies(parts, operator, size);
    for (const part of ['re', 'im'] as const) {
      entriesOf(targets[part]).set(entriesOf(projectSymmetric(parts[part], vectors)));
      scaleColumn(targets[part], 0, size);
    }
    // The factor ka takes the pole out of a magnetic current's shapes.
    entriesOf(targets.shapes).set(
      entriesOf(product(bodyShapes(operator, operator.regions[0], size, degree).rows, vectors)),
    );
    scaleColumn(targets.shapes, 0, size);
  }),
);

/** `index` is the largest refractive index. */
export function reduceBodies(
  operator: BodyOperator,
  basis: Matrix,
  [smallest, largest]: readonly [number, number],
  degree: number,
  index: number,
  interpolationError: number,
): ReducedBodies<Float64Array> {
  const { metal, lossless } = operator;
  const vectors = withWitnesses(basis);
  // A conductivity gives Z a branch point at 0 Hz, which sets how fast Chebyshev's series can converge.
  const ratio = Math.sqrt(largest / smallest);
  const forConduction = operator.regions.some(({ medium }) => medium.conductivity > 0)
    ? Math.log(interpolationError) / Math.log((ratio - 1) / (ratio + 1))
    : 0;
  const nodes = chebyshevNodes(
    smallest,
    largest,
    Math.max(2 + chebyshevCount(index * (largest - smallest), interpolationError), Math.ceil(forConduction)),
  );
  const [re, im, shapes] = [vectors.columns, vectors.columns, wavesUpTo(degree).length].map((rows) =>
    allocateMatrix(rows * vectors.columns, nodes.length),
  );
  const requests = nodes.map((size, node) => ({
    operator,
    vectors,
    size,
    degree,
    targets: { re: columnsOf(re, node, 1), im: columnsOf(im, node, 1), shapes: columnsOf(shapes, node, 1) },
  }));
  runFullSizeTasks(projectNode, requests, Math.SQRT2 * operator.unknowns);
  const overlap = metal
    ? product(transposed(vectors), timesOverlap(metal.overlap, vectors, 1))
    : allocateMatrix(vectors.columns, 0);
  const tables = { re, im, shapes, excitation: product(transposed(vectors), operator.excitation), basis, overlap };
  return {
    ...mapTables(tables, (table) => entriesOf(table).slice()),
    vectors: vectors.columns,
    nodes,
    degree,
    metal,
    lossless,
  };
}

function mapTables<From, To>(
  tables: Readonly<Record<(typeof TABLES)[number], From>>,
  change: (table: From, name: (typeof TABLES)[number]) => To,
): Record<(typeof TABLES)[number], To> {
  return Object.fromEntries(TABLES.map((name) => [name, change(tables[name], name)])) as Record<
    (typeof TABLES)[number],
    To
  >;
}

interface PointRequest extends Point {
  readonly model: ReducedBodies;
  /** The last Chebyshev coefficient of ka·Z. */
  readonly ripple: ComplexParts;
  readonly wanted: Wanted;
}

const solvePoint = defineTask(
  'solve reduced bodies',
  ({ model, ripple, size, probe, wanted }: PointRequest): ReducedSolve =>
    scoped(() => {
      const { vectors, degree, basis, metal, lossless } = model;
      const [unknowns, waves] = [vectors - WITNESSES, wavesUpTo(degree)];
      const weights = chebyshevWeights(model.nodes, size).map((weight) => weight / size);
      const radiation = radiationRows({ degree, waves, rows: weightedSum(model.shapes, weights, waves.length) }, size);
      const sheet = metal && sheetImpedance(metal, size / metal.radius);
      const [re, im] = (['re', 'im'] as const).map((part) => {
        const sum = weightedSum(model[part], weights, vectors);
        if (sheet) addScaled(sum, model.overlap, sheet[part]);
        return sum;
      });
      addLowerProduct(re, transposed(radiation), radiation);
      const allObservers = joinColumns(transposed(radiation), model.excitation);
      const observers = rowsOf(allObservers, 0, unknowns);
      const own = (matrix: Matrix): Matrix => block(matrix, 0, 0, unknowns, unknowns);
      const write = (target: ComplexParts): void => {
        copyInto(target.re, own(re));
        copyInto(target.im, own(im));
      };
      const currents = solveComplexSymmetric(write, joinColumns(observers, zeros(unknowns, observers.columns)));
      const metalLoss = sheet && ((columns: Matrix): Matrix => product(own(model.overlap), columns, sheet.re));
      const responses = { size, shapes: { degree, waves }, observers, currents, lossless, metalLoss, basis };
      const scattering = solveScattering(responses, wanted, probe?.circuit || probe?.planeWave ? undefined : probe);

      const sources = wantedSources(scattering);
      const important = complexProduct(partsOfColumns(currents), sources);
      const residuals = complexProduct(
        { re: block(re, unknowns, 0, WITNESSES, unknowns), im: block(im, unknowns, 0, WITNESSES, unknowns) },
        important,
      );
      addProduct(residuals, rowsOf(allObservers, unknowns), sources, -1);
      const rippled = columnNorms(
        product(transposed(important), complexProduct({ re: own(ripple.re), im: own(ripple.im) }, important)),
      );
      return {
        solution:
          probe?.circuit || probe?.planeWave ? solveScattering(responses, wanted, probe).solution : scattering.solution,
        residual: 2 * Math.max(0, ...columnNorms(residuals)) ** 2,
        interpolationError: (2 * Math.max(0, ...rippled)) / size,
      };
    }),
);

/** Those of the modes and of the gaps, scaled so that a change of Z shows in them as `solutionError` measures it. */
function wantedSources({ solution: { eigenvalues, admittance }, modeSources, terminalSources }: Scattering): Matrix {
  const ofModes = modeSources(eigenvalues.length);
  for (let column = 0; column < ofModes.columns; column++)
    scaleColumn(ofModes, column, Math.max(1, Math.abs(eigenvalues[column % eigenvalues.length])) ** -0.5);
  const [modes, gaps, normalisation] = [
    partsOfColumns(ofModes),
    partsOfColumns(terminalSources),
    powerNormalisation(admittance),
  ];
  return joinColumns(modes.re, product(gaps.re, normalisation), modes.im, product(gaps.im, normalisation));
}

export function solveReducedBodies(
  stored: ReducedBodies<Float64Array>,
  points: readonly Point[],
  wanted: Wanted,
): ReducedSolve[] {
  return scoped(() => {
    const { vectors, nodes, degree } = stored;
    const rows = {
      re: vectors ** 2,
      im: vectors ** 2,
      shapes: wavesUpTo(degree).length * vectors,
      excitation: vectors,
      basis: stored.basis.length / (vectors - WITNESSES),
      overlap: vectors,
    };
    const model = {
      ...stored,
      ...mapTables(stored, (entries, name) => storeMatrix(rows[name], entries.length / rows[name], entries)),
    };
    const [re, im] = [model.re, model.im].map((table) =>
      weightedSum(table, lastCoefficientWeights(nodes.length), vectors),
    );
    return runTasks(
      solvePoint,
      points.map((point) => ({ ...point, model, ripple: { re, im }, wanted })),
    );
  });
}
