import { errorAt, LOWEST_PLAUSIBLE_FREQUENCY, withPlace, type Table, type TextLine, type Warn } from '#lib/core';
import { complex, polar, type Complex } from '#lib/numerics';
import type { PatternPoint, SampledPattern } from '../sampled/sampled-pattern.js';
import type { Component } from './csv-headings.js';
import { columnOf, findPatternTable, type Column, type PatternTable } from './csv-table.js';

interface ComponentColumn {
  readonly values: readonly Complex[];
  /** What the values are measured in, which both components must share. */
  readonly scale: string;
}

const VOLT_PREFIXES: Partial<Record<string, number>> = { '': 1, m: 1e-3, u: 1e-6, µ: 1e-6, n: 1e-9 };
const NEEDED =
  'Each of Etheta and Ephi needs two columns: "re" and "im", or "mag" and "phase", as in "re Etheta (V)" or "phase Ephi (deg)".';

/** A table with a row for each direction, in any order, and for each port and frequency if it has those columns. */
export function parseCsv(text: string, lines: readonly TextLine[], warn?: Warn): SampledPattern[] {
  const found = findPatternTable(text, lines, warn);
  const { table } = found;
  const [thetas, phis] = anglesOf(found);
  const frequencies = frequenciesOf(found);
  const labels = (['state', 'port'] as const)
    .flatMap((role) => columnOf(found, role) ?? [])
    .map((each) => table.texts(each.index));
  const [alongTheta, alongPhi] = (['theta', 'phi'] as const).map((component) => componentOf(found, component));
  if (alongTheta && alongPhi && alongTheta.scale !== alongPhi.scale)
    throw errorAt(table.headingPlace, `Etheta is in ${alongTheta.scale}, but Ephi is in ${alongPhi.scale}.`);
  const gain = columnOf(found, 'gain');
  const gains = gain && gainsOf(table, gain);

  const shared = {
    place: { file: table.file },
    inVolts: alongTheta?.scale === 'V' && alongPhi !== undefined,
    gainKind: gain?.gainKind,
    whyNoField: alongTheta && alongPhi ? undefined : whyNoField(found, alongTheta ?? alongPhi),
  };
  const patterns = new Map<string, SampledPattern & { points: PatternPoint[] }>();
  table.rows.forEach(({ line }, row) => {
    const name = labels.length === 0 ? undefined : labels.map((column) => column[row]).join('/');
    const frequency = frequencies?.[row];
    const key = `${frequency} ${name}`;
    const pattern = patterns.get(key) ?? { ...shared, name, frequency, points: [] as PatternPoint[] };
    patterns.set(key, pattern);
    const field = alongTheta && alongPhi && { theta: alongTheta.values[row], phi: alongPhi.values[row] };
    pattern.points.push({ line, theta: thetas[row], phi: phis[row], field, gain: gains?.[row] });
  });
  return [...patterns.values()];
}

function whyNoField({ columns }: PatternTable, only: ComponentColumn | undefined): string {
  const unread = columns.filter(({ role, written }) => role === undefined && written !== '');
  const list = unread.length === 0 ? '' : ` Not understood: ${unread.map(({ written }) => `"${written}"`).join(', ')}.`;
  return `${only ? 'Only one component has' : 'It has no components with'} magnitude and phase. ${NEEDED}${list}`;
}

function anglesOf(found: PatternTable): number[][] {
  return inDegrees(
    found.table,
    (['theta', 'phi'] as const).flatMap((role) => columnOf(found, role) ?? []),
  );
}

/** Columns without a unit are in degrees if one of them goes beyond 2π; else they could be in either. */
function inDegrees(table: Table, headings: readonly Column[]): number[][] {
  const columns = headings.map((heading) => table.numbers(heading.index));
  const beyondRadians = columns.some((values) => values.some((value) => Math.abs(value) > 6.3));
  return headings.map(({ unit, written }, index) => {
    const values = columns[index];
    if (unit.startsWith('rad')) return values.map((value) => (value * 180) / Math.PI);
    if (/^(deg|°)/.test(unit) || (unit === '' && (beyondRadians || values.every((value) => value === 0))))
      return values;
    throw errorAt(table.headingPlace, `"${written}" could be in degrees or in radians. End it with (deg) or (rad).`);
  });
}

function frequenciesOf(found: PatternTable): number[] | undefined {
  const { table } = found;
  const column = columnOf(found, 'frequency');
  if (column === undefined) return undefined;
  const frequencies = withPlace(table.headingPlace, () => table.frequencies(column.index, column.unit));
  const low = frequencies.findIndex((frequency) => frequency < LOWEST_PLAUSIBLE_FREQUENCY);
  if (low < 0) return frequencies;
  throw table.errorIn(
    low,
    `${frequencies[low]} is not a radio frequency in Hz. Name the unit, as in "frequency (MHz)".`,
  );
}

/** A gain whose unit is not given is left out, and so is a cell without a number, such as that of a null. */
function gainsOf(table: Table, heading: Column): (number | undefined)[] | undefined {
  if (!/^(db|lin)/.test(heading.unit)) return undefined;
  return table.rows.map((_, row) => {
    const value = table.numberIn(row, heading.index);
    if (Number.isNaN(value)) return undefined;
    return heading.unit.startsWith('db') ? 10 ** (value / 10) : value;
  });
}

function componentOf(found: PatternTable, component: Component): ComponentColumn | undefined {
  const { table } = found;
  const [real, imaginary] = [columnOf(found, `${component} real`), columnOf(found, `${component} imaginary`)];
  if (real && imaginary) {
    const [re, im] = [real, imaginary].map((heading) => linearOf(table, heading));
    if (re.scale !== im.scale)
      throw errorAt(table.headingPlace, `"${real.written}" and "${imaginary.written}" differ in their unit.`);
    return { scale: re.scale, values: re.values.map((value, row) => complex(value, im.values[row])) };
  }
  const [magnitude, phase] = [columnOf(found, `${component} magnitude`), columnOf(found, `${component} phase`)];
  if (magnitude === undefined || phase === undefined) return undefined;
  const { scale, values } = amplitudesOf(table, magnitude);
  const [degrees] = inDegrees(table, [phase]);
  return { scale, values: values.map((value, row) => polar(value, (degrees[row] * Math.PI) / 180)) };
}

function amplitudesOf(table: Table, heading: Column): { scale: string; values: number[] } {
  const { unit, written, gainKind } = heading;
  if (unit.startsWith('db')) {
    const values = table.numbers(heading.index, true).map((level) => 10 ** (level / 20));
    return { scale: unit === 'dbv' ? 'V' : (gainKind ?? unit.replace('db', 'dB')), values };
  }
  if (gainKind !== undefined && unit === '')
    throw errorAt(table.headingPlace, `"${written}" could be in dB or not. End it with (dBi) or (linear).`);
  const { scale, values } = linearOf(table, heading);
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0) throw table.errorIn(negative, `"${written}" is negative here. If it is in dB, end it with (dB).`);
  return gainKind === undefined ? { scale, values } : { scale: gainKind, values: values.map(Math.sqrt) };
}

function linearOf(table: Table, heading: Column): { scale: string; values: number[] } {
  const values = table.numbers(heading.index);
  if (/^(lin(ear)?)?$/.test(heading.unit)) return { scale: 'no unit', values };
  const volts = /^(.?)v(\/m)?$/.exec(heading.unit);
  const factor = volts === null ? undefined : VOLT_PREFIXES[volts[1]];
  if (volts === null || factor === undefined)
    throw errorAt(table.headingPlace, `The unit of "${heading.written}" is not read. Give V, mV, µV, V/m or none.`);
  return { scale: `V${volts[2] ?? ''}`, values: values.map((value) => value * factor) };
}
