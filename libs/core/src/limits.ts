import { InputError, type Place } from './errors.js';

/** Well above what a lab brings. docs/limits.md states them. */
export const LIMITS = {
  /** Of a data file. Node cannot hold a much longer string. */
  fileBytes: 500 * 2 ** 20,
  fileLines: 5_000_000,
  lineLength: 2 ** 22,
  yamlBytes: 2 * 2 ** 20,
  yamlNesting: 32,
  yamlAliases: 1000,
  /** Once its aliases are written out. */
  yamlValues: 1_000_000,
  ports: 256,
  /** Of a data file. */
  filePoints: 1_000_001,
  /** Of a sweep that is measured or simulated. */
  sweepPoints: 200_001,
  /** Of a mesh file. The solver takes far fewer, and says so once the mesh is mended. */
  meshTriangles: 200_000,
  states: 16_384,
} as const;

/** `things` is a plural, such as "ports". */
export function refuseBeyond(limit: number, count: number, things: string, place?: Place): void {
  if (count > limit) throw new InputError(`There are ${count} ${things}, and the limit is ${limit}.`, place);
}
