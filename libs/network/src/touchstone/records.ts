import { shiftDecimal } from '#lib/core';
import { ComplexMatrix } from '#lib/numerics';
import { checkFrequency, checkValues } from '../point-checks.js';
import { entryCount, entryPlaces, type Layout } from './layout.js';
import { exponentOf, type OptionLine } from './option-line.js';
import type { Sections } from './sections.js';
import type { Line, Source } from './source.js';
import { fromPair } from './values.js';

/** One frequency's matrix, in the file's own kind of parameter. */
export interface DataRecord {
  readonly firstLine: Line;
  readonly lastLine: Line;
  /** Hz */
  readonly frequency: number;
  readonly matrix: ComplexMatrix;
  /** The lines with a comment, from its first line up to the next record's. */
  readonly commented: Line[];
}

export const NOISE_LINE_NUMBERS = 5;

export function readRecords(
  { network, noise, options }: Sections,
  layout: Layout,
  source: Source,
): { records: DataRecord[]; noiseLines: readonly Line[] } {
  const size = 1 + 2 * entryCount(layout);
  const isVersion1 = layout.version.startsWith('1');
  const needs = `a point of this ${layout.ports}-port data has ${size}`;
  const records: DataRecord[] = [];
  const places = entryPlaces(layout);
  const numbers = new Float64Array(size);
  let count = 0;
  let firstLine = network[0];
  let commented: Line[] = [];

  for (let index = 0; index < network.length; index++) {
    const line = network[index];
    if (line.content !== '') {
      const found = source.numbers(line);
      if (count === 0) {
        [firstLine, commented] = [line, []];
        const previous = records.at(-1)?.frequency;
        const mayBeNoise = isVersion1 && layout.ports === 2 && found.length === NOISE_LINE_NUMBERS;
        if (mayBeNoise && previous !== undefined && inHertz(found[0], options) <= previous) {
          return { records, noiseLines: network.slice(index) };
        }
        if (found.length > size) throw source.error(line, `This line has ${found.length} numbers, but ${needs}.`);
      } else if (count + found.length > size || (isVersion1 && found.length % 2 === 1)) {
        throw source.error(
          firstLine,
          `This point has ${count} numbers and line ${line.number} does not continue it; ${needs}.`,
        );
      }
      for (let at = 0; at < found.length; at++) numbers[count++] = found[at];
      if (count === size) {
        const frequency = nextFrequency(numbers[0], records, options, firstLine, source);
        const matrix = matrixOf(numbers, places, layout, options);
        checkValues(matrix, source.placeOf(firstLine));
        if (options.format === 'MA' && numbers.some((value, at) => at % 2 === 1 && value < 0)) {
          throw source.error(firstLine, 'A magnitude is negative. If the data is RI or DB, say so in the option line.');
        }
        records.push({ firstLine, lastLine: line, frequency, matrix, commented });
        count = 0;
      }
    }
    if (line.comment !== undefined) commented.push(line);
  }
  if (count > 0) {
    throw source.error(firstLine, `The data ends after ${count} numbers of this point; ${needs}. Is the file cut off?`);
  }
  return { records, noiseLines: noise };
}

function inHertz(written: number, { unit }: OptionLine): number {
  return Number.isFinite(written) ? shiftDecimal(written, exponentOf(unit)) : written;
}

/** In Hz, checked against the points before. */
export function nextFrequency(
  written: number,
  before: readonly { readonly frequency: number }[],
  options: OptionLine,
  line: Line,
  source: Source,
): number {
  const frequency = inHertz(written, options);
  checkFrequency(frequency, before.at(-1)?.frequency, before.length, source.placeOf(line));
  return frequency;
}

function matrixOf(
  numbers: Float64Array,
  places: readonly [number, number][],
  { ports, order }: Layout,
  { format }: OptionLine,
): ComplexMatrix {
  const matrix = new ComplexMatrix(ports, ports);
  const mirrored = order === 'lower' || order === 'upper';
  for (let entry = 0; entry < places.length; entry++) {
    const place = places[entry];
    const value = fromPair(format, numbers[1 + 2 * entry], numbers[2 + 2 * entry]);
    matrix.set(place[0], place[1], value);
    if (mirrored) matrix.set(place[1], place[0], value);
  }
  return matrix;
}
