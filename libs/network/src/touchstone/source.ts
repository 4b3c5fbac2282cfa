import {
  atPlace,
  InputError,
  isMinusInfinity,
  NumberReader,
  quote,
  scanPlainNumbers,
  splitLines,
  wordsOf,
  type Place,
  type Warn,
} from '#lib/core';

export interface Line {
  /** From 1. */
  readonly number: number;
  /** What stands before any `!`, trimmed. */
  readonly content: string;
  readonly comment: string | undefined;
}

/** The lines of one Touchstone file that are not blank, and the means to complain about them. */
export class Source {
  readonly lines: Line[] = [];
  /** The line that the file ends in, when nothing follows its last word. */
  readonly unterminated: Line | undefined;
  private readonly reader = new NumberReader(() => this.dataWords());

  constructor(
    text: string,
    readonly file: string,
    readonly onWarning?: Warn,
  ) {
    const rawLines = splitLines(text, file);
    rawLines.forEach((raw, index) => {
      const mark = raw.indexOf('!');
      const content = (mark < 0 ? raw : raw.slice(0, mark)).trim();
      // A spreadsheet saves an empty row as its delimiters.
      if (mark < 0 && (content === '' || (content.startsWith(';') && wordsOf(content).length === 0))) return;
      this.lines.push({ number: index + 1, content, comment: mark < 0 ? undefined : raw.slice(mark + 1) });
    });
    if (/^[^!]*\S$/.test(rawLines[rawLines.length - 1])) this.unterminated = this.lines.at(-1);
  }

  placeOf(line: Line | undefined): Place {
    return { file: this.file, line: line?.number };
  }

  error(line: Line | undefined, reason: string): InputError {
    return new InputError(reason, this.placeOf(line));
  }

  warn(line: Line | undefined, message: string): void {
    this.onWarning?.(atPlace(this.placeOf(line), message));
  }

  /** The numbers of a data line. −∞ is let through, as a level. */
  numbers(line: Line): number[] {
    return (
      scanPlainNumbers(line.content) ??
      wordsOf(line.content).map((word) => {
        const value = isMinusInfinity(word) ? -Infinity : this.reader.read(word, this.placeOf(line));
        if (Number.isNaN(value)) throw this.error(line, `${quote(word)} is not a number. A comment starts with "!".`);
        return value;
      })
    );
  }

  private *dataWords(): Generator<string> {
    for (const { content } of this.lines) if (!/^[#[]/.test(content)) yield* wordsOf(content);
  }
}
