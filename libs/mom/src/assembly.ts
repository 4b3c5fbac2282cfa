import {
  columnOf,
  defineTask,
  foldOntoLower,
  freeThreads,
  integersAt,
  runTasks,
  scoped,
  splitRange,
  type Matrix,
} from '#lib/numerics';
import type { Surface, TriangleList } from './surface.js';

/** Receives a triangle's corner, a function opposite that corner, and the sign of the function on the triangle. */
export type AddCorner = (corner: number, unknown: number, sign: number) => void;

/** Prepares one thread's scratch space. What it returns integrates over a triangle, and says how to add the result. */
export type TriangleIntegrator<Input> = (input: Input) => (triangle: number) => AddCorner;

/**
 * Turns integrals over single triangles into matrix columns, one for each function. The sums come out the same on any
 * number of threads.
 */
export function defineAssembly<Input>(
  name: string,
  integrator: TriangleIntegrator<Input>,
): (surface: Surface, input: Input) => void {
  const task = defineTask(name, ({ surface, input, colour, part, parts }: AssemblyShare<Input>) =>
    scoped(() => {
      const integrate = integrator(input);
      const triangles = integersAt(colour.address, colour.count);
      const starts = integersAt(surface.cornerStarts, 3 * surface.triangles + 1);
      const functions = integersAt(surface.cornerFunctions, starts[3 * surface.triangles]);
      for (let index = part; index < triangles.length; index += parts) {
        const first = 3 * triangles[index];
        const addCorner = integrate(triangles[index]);
        for (let corner = 0; corner < 3; corner++) {
          for (let at = starts[first + corner]; at < starts[first + corner + 1]; at++) {
            if (functions[at] >= 0) addCorner(corner, functions[at], 1);
            else addCorner(corner, -1 - functions[at], -1);
          }
        }
      }
    }),
  );
  return (surface, input) => {
    const parts = freeThreads();
    for (const colour of surface.colours) {
      runTasks(
        task,
        Array.from({ length: parts }, (_, part) => ({ surface, input, colour, part, parts })),
      );
    }
  };
}

interface AssemblyShare<Input> {
  readonly surface: Surface;
  readonly input: Input;
  readonly colour: TriangleList;
  readonly part: number;
  readonly parts: number;
}

interface Columns {
  readonly matrix: Matrix;
  readonly first: number;
  readonly count: number;
}

/** Columns that are folded together, so that their rows stay in the cache. */
const FOLDED_AT_ONCE = 32;

const clear = defineTask('clear', ({ matrix, first, count }: Columns) => {
  for (let column = first; column < first + count; column++) columnOf(matrix, column).fill(0);
});
const fold = defineTask('fold', ({ matrix, first, count }: Columns) => {
  for (let left = first; left < first + count; left += FOLDED_AT_ONCE)
    foldOntoLower(matrix, left, Math.min(left + FOLDED_AT_ONCE, first + count));
});

/** Writes the lower triangle of H + Hᵀ into each matrix, where `addHalves` adds up the H. */
export function fillSymmetric(matrices: readonly Matrix[], addHalves: () => void): void {
  const shares = matrices.flatMap((matrix) =>
    splitRange(matrix.columns, 4 * freeThreads()).map((range) => ({ matrix, ...range })),
  );
  runTasks(clear, shares);
  addHalves();
  runTasks(fold, shares);
}
