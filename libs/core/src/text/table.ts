import { CsvError, parse } from 'csv-parse/sync';
import { quote, withPlace, type InputError, type Warn } from '../errors.js';
import { parseQuantity } from '../quantity.js';
import { checkLastNumber, LINES_COMPARED } from './last-number.js';
import { errorAt, splitLines } from './lines.js';
import { isMinusInfinity, NumberReader, shiftDecimal } from './numbers.js';

/** The space stands for any run of blanks. */
const DELIMITERS = [';', '\t', ',', '|', ' '];
/** Instruments and chamber software write their settings above the headings. */
const MOST_LINES_ABOVE = 500;
const MOST_CHARACTERS_ABOVE = 100_000;
const COMMENT = /^\s*[#!%]/;
/** #N/A, #DIV/0!, #WERT! and the like are cells, and no comments. */
const SPREADSHEET_ERROR = /^#(N\/?[AVD]|#{3,}|[\p{Lu}/0]+[!?])([,;\t]|$)/u;
const UNIT_CELL = /^[([]?([^\d\s()[\]]{0,10})[)\]]?$/;
/** A spreadsheet's thousands marks, where they cannot be a decimal mark: 1,000,000 or 1.000,5 or 1 000. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?$/;

export interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface TableShape {
  /** Whether these cells are the headings. `above` are the lines before them. */
  isHeading(cells: readonly string[], above: readonly string[]): boolean;
  /** Rows that are no data, such as an instrument's BEGIN and END. They go to `markers`. */
  readonly marker?: RegExp;
}

/** The rows below a CSV file's headings, with any delimiter and either decimal mark. */
export class Table {
  readonly rows: TableRow[] = [];
  readonly markers: TableRow[] = [];
  private readonly reader = new NumberReader(() => this.rows.flatMap(({ cells }) => cells.map(ungrouped)));

  private constructor(
    readonly file: string,
    /** The lines before the headings. */
    readonly above: readonly string[],
    readonly headings: readonly string[],
  ) {}

  /** Undefined if no line has the headings. */
  static find(text: string, file: string, shape: TableShape, warn?: Warn): Table | undefined {
    const lines = splitLines(text, file);
    let searched = 0;
    for (const [index, line] of lines.slice(0, MOST_LINES_ABOVE).entries()) {
      if (searched > MOST_CHARACTERS_ABOVE) break;
      searched += line.length;
      const above = lines.slice(0, index);
      for (const delimiter of DELIMITERS) {
        const cells = cellsOf(line.normalize('NFKC').replace(COMMENT, ''), delimiter) ?? [];
        const joined = withUnits(cells, cellsOf(lines[index + 1] ?? '', delimiter) ?? [], shape);
        const headings = [joined ?? [], cells].find((each) => shape.isHeading(each, above));
        if (headings === undefined) continue;
        const table = new Table(file, above, headings);
        table.readRows(lines, index + (headings === joined ? 3 : 2), delimiter, shape, warn);
        return table;
      }
    }
    return undefined;
  }

  texts(column: number): string[] {
    return this.rows.map(({ cells }) => cells[column]);
  }

  /** NaN where a cell holds no number. */
  numberIn(row: number, column: number): number {
    const { line, cells } = this.rows[row];
    return this.reader.read(ungrouped(cells[column]), { file: this.file, line });
  }

  /** A level in dB may be minus infinity. */
  numbers(column: number, isLevel: boolean = false): number[] {
    return this.rows.map(({ cells }, row) =>
      isLevel && isMinusInfinity(cells[column]) ? -Infinity : this.requireNumber(row, column),
    );
  }

  /** Hz. `unit` is the heading's, and a cell may have its own. */
  frequencies(column: number, unit: string): number[] {
    const exponent = Math.round(Math.log10(parseQuantity(`1 ${unit}`, 'Hz')));
    return this.rows.map(({ line, cells }, row) => {
      if (/hz$/i.test(cells[column]))
        return withPlace({ file: this.file, line }, () => parseQuantity(cells[column], 'Hz'));
      return shiftDecimal(this.requireNumber(row, column), exponent);
    });
  }

  errorIn(row: number, reason: string): InputError {
    return errorAt({ file: this.file, line: this.rows[row].line }, reason);
  }

  get headingPlace(): { file: string; line: number } {
    return { file: this.file, line: this.above.length + 1 };
  }

  private requireNumber(row: number, column: number): number {
    const value = this.numberIn(row, column);
    if (!Number.isNaN(value)) return value;
    const cell = this.rows[row].cells[column];
    throw this.errorIn(
      row,
      `${cell === '' ? 'An empty cell' : quote(cell)} under ${quote(this.headings[column])} is not a number.`,
    );
  }

  private readRows(
    lines: readonly string[],
    firstLine: number,
    delimiter: string,
    { marker }: TableShape,
    warn?: Warn,
  ): void {
    const { file, headings, rows } = this;
    const width = headings.findLastIndex((heading) => heading !== '') + 1;
    for (let line = firstLine; line <= lines.length; line++) {
      const text = lines[line - 1];
      const cells = COMMENT.test(text) && !SPREADSHEET_ERROR.test(text) ? [] : cellsOf(text, delimiter);
      if (cells === undefined) throw errorAt({ file, line }, 'A quotation mark is not closed.');
      const first = cells.find((cell) => cell !== '');
      if (first === undefined) continue;
      if (marker?.test(first)) this.markers.push({ line, cells: [first] });
      else if (rows.length > 0 && cells[0] === headings[0] && cells[0] !== '')
        throw errorAt({ file, line }, 'The headings come again here. Keep one table to a file.');
      else if (cells.length >= width && cells.slice(width).every((cell) => cell === '')) rows.push({ line, cells });
      else {
        const cause =
          cells.length < width ? 'Is the file cut short?' : 'A decimal comma needs semicolons between cells.';
        throw errorAt({ file, line }, `The row has ${cells.length} cells under ${width} headings. ${cause}`);
      }
    }
    if (rows.length === 0) throw errorAt(this.headingPlace, 'No rows follow the headings.');
    const { line, cells } = rows[rows.length - 1];
    if (line === lines.length && cells.length === width && /[\d.,]$/.test(lines[line - 1])) {
      const lastWords = rows.slice(-LINES_COMPARED).map((row) => row.cells[width - 1]);
      checkLastNumber(lastWords, { file, line }, warn);
    }
  }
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

function ungrouped(cell: string): string {
  const [, whole, mark = '', fraction = ''] = GROUPED.exec(cell) ?? [];
  if (whole === undefined) return cell;
  const isOpen = fraction === '' && '.,'.includes(mark) && whole.split(mark).length === 2;
  return isOpen ? cell : whole.replaceAll(mark, '') + fraction;
}

/** Undefined if a quotation mark is not closed. */
function cellsOf(text: string, delimiter: string): string[] | undefined {
  if (delimiter === ' ') return text.trim().split(/\s+/);
  // Setting up the library's parser costs far more than a line, and few lines need it.
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  const simple = text.split(delimiter).map((cell) => /^\s*(?:"([^"]*)"\s*|([^"]*))$/.exec(cell));
  if (simple.every((match) => match !== null)) return simple.map((match) => (match[1] ?? match[2]).trim());
  try {
    return (parse(text, { delimiter, ltrim: true, relax_quotes: true })[0] ?? []).map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}
