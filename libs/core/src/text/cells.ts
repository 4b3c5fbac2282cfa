import { CsvError, parse } from 'csv-parse/sync';

export const COMMENT = /^\s*[#!%]/;

/** The space stands for any run of blanks. Undefined if a quotation mark is not closed. */
export function cellsOf(text: string, delimiter: string): string[] | undefined {
  // A unit in brackets belongs to the word before it.
  if (delimiter === ' ')
    return text
      .trim()
      .replace(/\s+/g, ' ')
      .split(/ (?![([])/);
  const cells = text.split(delimiter).map((cell) => cell.trim());
  // Setting up the library's parser costs far more than a line, and few lines need it.
  if (!text.includes('"')) return cells;
  if (cells.every((cell) => /^("[^"]*"|[^"]*)$/.test(cell)))
    return cells.map((cell) => cell.replaceAll('"', '').trim());
  try {
    return (parse(text, { delimiter, ltrim: true, relax_quotes: true })[0] ?? []).map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

export function widthOf(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}
