import {
  atPlace,
  errorAt,
  InputError,
  LIMITS,
  LOWEST_PLAUSIBLE_FREQUENCY,
  quote,
  refuseBeyond,
  Table,
  type Warn,
} from '#lib/core';
import { ComplexMatrix } from '#lib/numerics';
import { entryName, MIXED_MODE_ENTRY } from '../entry-names.js';
import { sameFrequency } from '../interpolation.js';
import { createNetwork, type Network } from '../network.js';
import { checkFrequency, checkValues } from '../point-checks.js';
import type { ValueFormat } from '../touchstone/option-line.js';
import { fromPair } from '../touchstone/values.js';
import { readHeadings, type Column } from './headings.js';
import { referenceOf } from './reference.js';
import { tracesOf, type Trace } from './traces.js';

/** An analyser's CSV export, whose headings name each column's S-parameter and form. */
export function parseNetworkCsv(text: string, file: string, warn?: Warn): { network: Network; format: ValueFormat } {
  const table = findTable(text, file, warn);
  const mixed = table.headings.find((heading) => MIXED_MODE_ENTRY.test(heading));
  if (mixed !== undefined)
    throw errorAt(table.headingPlace, `${quote(mixed)} is mixed-mode data, and not of ports. Export it single-ended.`);
  const columns = readHeadings(table.headings, table.above);
  const traces = tracesOf(table, columns, warn);
  const frequencies = frequenciesOf(table, columns);
  const grid = arrange(traces, table, warn);
  const s = table.rows.map(({ line }, point) => {
    const matrix = ComplexMatrix.from(grid.length, grid.length, (row, column) => {
      const { format, first, second } = grid[row][column];
      return fromPair(format, first[point], second[point]);
    });
    checkValues(matrix, { file, line });
    return matrix;
  });
  const comments = table.above
    .map((line) => /[^\s!#%",;](.*[^\s,;"])?/.exec(line)?.[0] ?? '')
    .filter((line) => line !== '' && !/^begin\b/i.test(line));
  const network = { ...createNetwork(frequencies, s, referenceOf(table, comments, warn)), comments };
  return { network, format: traces[0].format };
}

/** Keysight puts BEGIN and END around each channel. A FieldFox has its headings above the BEGIN. */
function findTable(text: string, file: string, warn?: Warn): Table {
  const marker = /^(begin|end)\b/i;
  if (text.trim() === '') throw new InputError('The file is empty.', { file });
  const table = Table.find(text, file, { isHeading, marker, mostPoints: LIMITS.filePoints }, warn);
  if (table === undefined) {
    throw new InputError(
      'There is no Touchstone option line, and no line of CSV headings such as "Freq(Hz),S11(REAL),S11(IMAG)". ' +
        'Without one the numbers could mean anything: add it, or export with headings.',
      { file },
    );
  }
  const lastRow = table.rows[table.rows.length - 1];
  const end = table.markers.find(({ cells }) => /^end/i.test(cells[0]));
  if (end !== undefined && end.line < lastRow.line)
    throw errorAt(
      { file, line: end.line },
      'Another table follows this one. Export one channel to a file, or Touchstone.',
    );
  if (end === undefined && (table.markers.length > 0 || table.above.some((line) => /^"?BEGIN( CH|\W*$)/.test(line))))
    throw errorAt({ file, line: lastRow.line }, 'The table has a BEGIN but no END. Is the file cut off?');
  return table;
}

function isHeading(cells: readonly string[], above: readonly string[]): boolean {
  return (
    cells.filter((cell) => cell !== '').length >= 2 &&
    readHeadings(cells, above).some(({ kind }) => kind === 'frequency')
  );
}

/** Some analysers give each trace a column of frequencies. */
function frequenciesOf(table: Table, columns: readonly Column[]): number[] {
  const [first, ...others] = columns.flatMap((column, index) => {
    if (column.kind !== 'frequency') return [];
    const frequencies = table.frequencies(index, column.unit);
    const highest = frequencies.reduce((a, b) => Math.max(a, b));
    if (column.unit !== '' || highest >= 10 * LOWEST_PLAUSIBLE_FREQUENCY) return [frequencies];
    const heading = quote(table.headings[index]);
    throw errorAt(
      table.headingPlace,
      `${heading} names no unit, and ${highest} Hz is unlikely. End it with one, as (MHz).`,
    );
  });
  first.forEach((frequency, point) => {
    checkFrequency(frequency, first[point - 1], point, { file: table.file, line: table.rows[point].line });
    if (others.some((other) => !sameFrequency(other[point], frequency)))
      throw table.errorIn(
        point,
        'The traces have different frequencies here. Export one channel to a file, or Touchstone.',
      );
  });
  return first;
}

/** The traces by row and column. */
function arrange(traces: readonly Trace[], { headingPlace }: Table, warn?: Warn): Trace[][] {
  const ports = [...new Set(traces.flatMap((trace) => trace.ports))].sort((a, b) => a - b);
  refuseBeyond(LIMITS.ports, ports.length, 'ports', headingPlace);
  const byPorts = new Map(traces.map((trace) => [trace.ports.join(), trace]));
  const [mirrored, missing]: string[][] = [[], []];
  const grid = ports.map((row) =>
    ports.flatMap((column) => {
      const own = byPorts.get(`${row},${column}`);
      const trace = own ?? byPorts.get(`${column},${row}`);
      if (own === undefined) (trace === undefined ? missing : mirrored).push(entryName(row - 1, column - 1));
      return trace ?? [];
    }),
  );
  const list = (names: string[]): string => names.slice(0, 8).join(', ') + (names.length > 8 ? ', …' : '');
  if (missing.length > 0) {
    const advice = 'Export all its traces, or keep one reflection alone for a one-port.';
    throw errorAt(headingPlace, `This ${ports.length}-port data lacks ${list(missing)}. ${advice}`);
  }
  if (mirrored.length > 0) {
    const reason = 'which holds for a corrected sweep of a reciprocal device only';
    warn?.(atPlace(headingPlace, `${list(mirrored)}: not in the file, and taken from the other direction, ${reason}.`));
  }
  if (ports[ports.length - 1] !== ports.length) {
    const numbered = ports.map((_, port) => port + 1).join(', ');
    warn?.(atPlace(headingPlace, `The analyser's port ${ports.join(', ')} is read as port ${numbered}.`));
  }
  return grid;
}
