import { errorAt, InputError, quote, Table, type TextLine, type Warn } from '#lib/core';
import { readHeading, type Heading, type Role } from './csv-headings.js';

/** A heading, and where it stands. */
export interface Column extends Heading {
  readonly index: number;
}

/** A far field's table, with what its headings mean. */
export interface PatternTable {
  readonly table: Table;
  readonly columns: readonly Column[];
}

export function findPatternTable(text: string, lines: readonly TextLine[], warn?: Warn): PatternTable {
  const { file } = lines[0];
  const isHeading = (cells: readonly string[]): boolean => {
    const roles = cells.map((cell) => readHeading(cell).role);
    return roles.includes('theta') && roles.includes('phi');
  };
  const table = Table.find(text, file, { isHeading }, warn);
  if (table !== undefined)
    return { table, columns: table.headings.map((written, index) => ({ ...readHeading(written), index })) };
  const foreign = lines.find((line) => /\b(azimuth|elevation|az|el)(\b|_)/i.test(line.text));
  if (foreign !== undefined)
    throw errorAt(
      foreign,
      'Azimuth and elevation are not read, since ranges define them differently. Give theta and phi.',
    );
  throw new InputError(
    'This is no Feko, CST or HFSS far field, and no line has CSV headings for both angles, such as "theta (deg),phi (deg)".',
    { file },
  );
}

/** Of several gains the first is taken, since no result rests on it. */
export function columnOf({ table, columns }: PatternTable, role: Role): Column | undefined {
  const [first, second] = columns.filter((column) => column.role === role) as (Column | undefined)[];
  if (first !== undefined && second !== undefined && role !== 'gain') {
    const both = `${quote(first.written)} and ${quote(second.written)}`;
    throw errorAt(table.headingPlace, `${both} mean the same. Keep one of them.`);
  }
  return first;
}
