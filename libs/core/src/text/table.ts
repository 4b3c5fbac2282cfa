import { quote, withPlace, type InputError, type Warn } from '../errors.js';
import { parseQuantity } from '../quantity.js';
import { cellsOf, COMMENT, widthOf } from './cells.js';
import { checkLastNumber, LINES_COMPARED } from './last-number.js';
import { errorAt, splitLines } from './lines.js';
import { isMinusInfinity, NumberReader, parseNumber, shiftDecimal } from './numbers.js';
import { findHeadings, type Headings, type TableShape } from './table-headings.js';

/** #N/A, #DIV/0!, #WERT! and the like are cells, and no comments. */
const SPREADSHEET_ERROR = /^#(N\/?[AVD]|#{3,}|[\p{Lu}/0]+[!?])([,;\t]|$)/u;
/** A spreadsheet's thousands marks, where they cannot be a decimal mark: 1,000,000 or 1.000,5 or 1 000. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?$/;

export interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The rows below a CSV file's headings, with any delimiter and either decimal mark. */
export class Table {
  readonly rows: TableRow[] = [];
  /** The rows that the shape's `marker` matched. */
  readonly markers: TableRow[] = [];
  private readonly reader = new NumberReader(() => this.allCells());

  private constructor(
    readonly file: string,
    /** The lines before the headings. */
    readonly above: readonly string[],
    readonly headings: readonly string[],
  ) {}

  /** Undefined if no line has the headings. */
  static find(text: string, file: string, shape: TableShape, warn?: Warn): Table | undefined {
    const lines = splitLines(text, file);
    const headings = findHeadings(lines, shape);
    if (headings === undefined) return undefined;
    const table = new Table(file, lines.slice(0, headings.index), headings.cells);
    table.readRows(lines, headings, shape, warn);
    return table;
  }

  texts(column: number): string[] {
    return this.rows.map(({ cells }) => cells[column]);
  }

  /** NaN where a cell holds no number. */
  numberIn(row: number, column: number): number {
    const { line, cells } = this.rows[row];
    const cell = cells[column];
    if (ungrouped(cell) === cell) return this.reader.read(cell, { file: this.file, line });
    const cause = 'A spreadsheet that expects decimal commas makes that of a decimal point: use the original file.';
    throw this.errorIn(row, `${quote(cell)} has thousands marks, and is no likely value. ${cause}`);
  }

  /** A level in dB may be minus infinity. */
  numbers(column: number, isLevel: boolean = false): number[] {
    return this.rows.map(({ cells }, row) =>
      isLevel && isMinusInfinity(cells[column]) ? -Infinity : this.requireNumber(row, column),
    );
  }

  /** Hz. `unit` is the heading's, and a cell may have its own. Only frequencies are large enough for thousands marks. */
  frequencies(column: number, unit: string): number[] {
    const exponent = Math.round(Math.log10(parseQuantity(`1 ${unit}`, 'Hz')));
    return this.rows.map(({ line, cells }, row) => {
      if (/hz$/i.test(cells[column]))
        return withPlace({ file: this.file, line }, () => parseQuantity(cells[column], 'Hz'));
      const plain = ungrouped(cells[column]);
      return shiftDecimal(plain === cells[column] ? this.requireNumber(row, column) : parseNumber(plain), exponent);
    });
  }

  errorIn(row: number, reason: string): InputError {
    return errorAt({ file: this.file, line: this.rows[row].line }, reason);
  }

  get headingPlace(): { file: string; line: number } {
    return { file: this.file, line: this.above.length + 1 };
  }

  private *allCells(): Generator<string> {
    for (const { cells } of this.rows) yield* cells.map(ungrouped);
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

  private readRows(lines: readonly string[], { delimiter, rowsFrom }: Headings, shape: TableShape, warn?: Warn): void {
    const { marker, mostPoints = Infinity } = shape;
    const { file, headings, rows } = this;
    const width = widthOf(headings);
    for (let line = rowsFrom + 1; line <= lines.length; line++) {
      const text = lines[line - 1];
      const cells = COMMENT.test(text) && !SPREADSHEET_ERROR.test(text) ? [] : cellsOf(text, delimiter);
      if (cells === undefined) throw errorAt({ file, line }, 'A quotation mark is not closed.');
      const first = cells.find((cell) => cell !== '');
      if (first === undefined) continue;
      if (marker?.test(first)) this.markers.push({ line, cells: [first] });
      else if (rows.length === mostPoints)
        throw errorAt({ file, line }, `There are more than ${mostPoints} points, which is the limit.`);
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

function ungrouped(cell: string): string {
  const [, whole, mark = '', fraction = ''] = GROUPED.exec(cell) ?? [];
  if (whole === undefined) return cell;
  const isOpen = fraction === '' && '.,'.includes(mark) && whole.split(mark).length === 2;
  return isOpen ? cell : whole.replaceAll(mark, '') + fraction;
}
