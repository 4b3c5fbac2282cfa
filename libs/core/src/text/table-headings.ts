import { cellsOf, COMMENT, widthOf } from './cells.js';
import { parseNumber } from './numbers.js';

const DELIMITERS = [';', '\t', ',', '|', ' '];
/** Instruments and chamber software write their settings above the headings. */
const MOST_LINES_ABOVE = 500;
const MOST_CHARACTERS_ABOVE = 100_000;
const LONGEST_HEADING = 200;
const UNIT_CELL = /^[([]?([^\d\s()[\]]{0,10})[)\]]?$/;

export interface TableShape {
  /** Whether these cells could be the headings. `above` are the lines before them. */
  isHeading(cells: readonly string[], above: readonly string[]): boolean;
  /** Rows that are no data, such as an instrument's BEGIN and END. */
  readonly marker?: RegExp;
  /** A limit on the rows, each of which is a point. */
  readonly mostPoints?: number;
}

export interface Headings {
  readonly cells: readonly string[];
  readonly delimiter: string;
  /** The index of their line, and of the first that may hold a row. */
  readonly index: number;
  readonly rowsFrom: number;
}

/** A title may read like headings. Of the lines that do, the last is taken that is as wide as the first row of numbers. */
export function findHeadings(lines: readonly string[], shape: TableShape): Headings | undefined {
  const found: Headings[] = [];
  let searched = 0;
  let firstRow = '';
  for (const [index, line] of lines.slice(0, MOST_LINES_ABOVE).entries()) {
    if (found.length > 0 && isMostlyNumbers(line)) firstRow = line;
    if (firstRow !== '' || searched > MOST_CHARACTERS_ABOVE) break;
    searched += line.length;
    found.push(...headingsOn(lines, index, shape).reverse());
  }
  const fitting = found.filter(
    ({ cells, delimiter }) => widthOf(cells) === widthOf(cellsOf(firstRow, delimiter) ?? []),
  );
  const isSentence = ({ delimiter }: Headings): boolean => delimiter === ' ';
  return fitting.at(-1) ?? found.findLast((each) => !isSentence(each)) ?? found.at(-1);
}

function headingsOn(lines: readonly string[], index: number, shape: TableShape): Headings[] {
  const above = lines.slice(0, index);
  return DELIMITERS.flatMap((delimiter) => {
    const plain = cellsOf(lines[index].replaceAll('º', '°').normalize('NFKC').replace(COMMENT, ''), delimiter) ?? [];
    if (plain.length < 2 || plain.some((cell) => cell.length > LONGEST_HEADING || /^[+-]?\.?\d/.test(cell))) return [];
    const joined = withUnits(plain, cellsOf(lines[index + 1] ?? '', delimiter) ?? [], shape);
    const cells = [...(joined ? [joined] : []), plain].find((each) => shape.isHeading(each, above));
    return cells === undefined ? [] : { cells, delimiter, index, rowsFrom: index + (cells === joined ? 2 : 1) };
  });
}

function isMostlyNumbers(line: string): boolean {
  const words = COMMENT.test(line) ? [] : (line.slice(0, 1000).match(/[^\s,;|"]+/g) ?? []);
  const numbers = words.filter((word) => !Number.isNaN(parseNumber(word))).length;
  return numbers >= 2 && numbers > words.length / 2;
}

/** The headings with the row below them, if that holds their units. */
function withUnits(
  headings: readonly string[],
  below: readonly string[],
  { marker }: TableShape,
): string[] | undefined {
  const units = below.map((cell) => UNIT_CELL.exec(cell)?.[1]);
  if (units.length !== headings.length || units.includes(undefined) || marker?.test(below[0])) return undefined;
  return headings.map((heading, column) =>
    /^-*$/.test(units[column] ?? '') ? heading : `${heading} (${units[column]})`,
  );
}
