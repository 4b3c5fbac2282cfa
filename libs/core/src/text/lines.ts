import { InputError, type Place } from '../errors.js';
import { LIMITS } from '../limits.js';
import { withLineFeeds } from './decoding.js';
import { NumberReader, wordsOf } from './numbers.js';

/** A line that is not blank, trimmed, with its place. */
export interface TextLine {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** Shared by the lines of a file, which has one decimal mark. */
  readonly numbers: NumberReader;
}

/** Every line, blank or not. A file past the limits is refused before its lines take any memory. */
export function splitLines(text: string, file: string): string[] {
  const whole = withLineFeeds(text);
  for (let [start, line] = [0, 1]; start < whole.length; line++) {
    const end = whole.indexOf('\n', start) + 1 || whole.length;
    if (line > LIMITS.fileLines)
      throw new InputError(`The file has more than ${LIMITS.fileLines} lines, which is the limit.`, { file });
    if (end - start > LIMITS.lineLength)
      throw errorAt({ file, line }, `The line is longer than the limit of ${LIMITS.lineLength} characters.`);
    start = end;
  }
  const zero = whole.indexOf('\0');
  if (zero >= 0) {
    const line = whole.slice(0, zero).split('\n').length;
    throw errorAt({ file, line }, 'There are zero bytes here: the file is not text, or was not wholly written.');
  }
  return whole.split('\n');
}

export function linesOf(text: string, file: string): TextLine[] {
  const lines: TextLine[] = [];
  const numbers = new NumberReader(function* () {
    for (const { text: each } of lines) if (!/^[#!%*/]/.test(each)) yield* wordsOf(each);
  });
  splitLines(text, file).forEach((written, index) => {
    const trimmed = written.trim();
    // A spreadsheet saves an empty row as its delimiters.
    if (/[^\s;]/.test(trimmed)) lines.push({ file, line: index + 1, text: trimmed, numbers });
  });
  return lines;
}

export function errorAt({ file, line }: Place, reason: string): InputError {
  return new InputError(reason, { file, line });
}

/** Hands out a file's lines in turn. */
export class LineReader {
  private next = 0;

  constructor(private readonly lines: readonly TextLine[]) {}

  peek(): TextLine | undefined {
    return this.lines[this.next];
  }

  take(expected: string): TextLine {
    const line = this.peek();
    if (line === undefined) throw this.error(`The file ends before ${expected}: it is cut short.`);
    this.next++;
    return line;
  }

  takeRows(count: number): TextLine[] {
    const rows = this.lines.slice(this.next, this.next + count);
    this.next += rows.length;
    if (rows.length < count) throw this.error(`The file ends after ${rows.length} of ${count} rows: it is cut short.`);
    return rows;
  }

  /** At the line taken last. */
  error(reason: string): InputError {
    return errorAt(this.lines[Math.max(this.next - 1, 0)], reason);
  }
}
