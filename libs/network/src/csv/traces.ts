import { atPlace, errorAt, quote, type Table, type Warn } from '#lib/core';
import type { ValueFormat } from '../touchstone/option-line.js';
import type { Column, Part } from './headings.js';

/** One S-parameter over frequency, as the pairs of a Touchstone format. Ports count from 1. */
export interface Trace {
  readonly ports: readonly [number, number];
  readonly format: ValueFormat;
  readonly first: readonly number[];
  readonly second: readonly number[];
}

type Value = Extract<Column, { kind: 'value' }> & { readonly index: number };

const EXAMPLE = 'such as "S11(REAL)" and "S11(IMAG)", or "S11(DB)" and "S11(DEG)"';
const ADVICE = 'Export real and imaginary parts, or Touchstone.';

export function tracesOf(table: Table, columns: readonly Column[], warn?: Warn): Trace[] {
  const place = table.headingPlace;
  const values = columns.flatMap((column, index) => (column.kind === 'value' ? [{ ...column, index }] : []));
  const named = values.filter(({ ports }) => ports !== undefined);
  const used = named.length > 0 ? named : values;
  if (used.length === 0) {
    const found = table.headings.filter((heading, index) => heading !== '' && columns[index].kind === 'other');
    const list = found.slice(0, 4).map(quote).join(', ') || 'the frequency alone';
    throw errorAt(place, `No heading names an S-parameter and its form, ${EXAMPLE}. Found: ${list}. ${ADVICE}`);
  }
  if (named.length === 0) warn?.(atPlace(place, 'The headings name no S-parameter, so the data is read as S11.'));

  const entries = new Map<string, Value[]>();
  for (const value of used) {
    const key = (value.ports ?? [1, 1]).join();
    if (!entries.has(key)) entries.set(key, []);
    entries.get(key)?.push(value);
  }
  const lost = columns.findIndex(
    (column) => column.kind === 'other' && column.ports && !entries.has(column.ports.join()),
  );
  if (lost >= 0)
    warn?.(atPlace(place, `${quote(table.headings[lost])} is not understood, and its S-parameter is left out.`));

  const chosen = [...entries.values()].map((values) => choosePair(values, table));
  const shows = ({ index }: Value, test: (value: number) => boolean): boolean => table.numbers(index, true).some(test);
  // Analysers save all traces in one form, so one column's angles speak for the others.
  const anglesAreDegrees = chosen.some(
    ([, second]) => second.part === 'angle' && shows(second, (angle) => Math.abs(angle) > 2 * Math.PI + 0.01),
  );
  const sizes = chosen.flatMap(([first]) => (first.part === 'size' ? first : []));
  const unsigned = sizes.filter((size) => !shows(size, (value) => value < 0));
  const nameOf = ({ index }: Value): string => quote(table.headings[index]);
  if (unsigned.length > 0 && unsigned.length < sizes.length)
    throw errorAt(place, `${nameOf(unsigned[0])} is nowhere negative, but others are. End each with (dB) or (linear).`);
  // LibreVNA's "Magnitude" is in dB, and the "mag" of others is not.
  if (unsigned.length > 0 && /magnitude/i.test(nameOf(unsigned[0])))
    warn?.(atPlace(place, `${nameOf(unsigned[0])} is read as linear. If it is in dB, end it with (dB).`));

  return chosen.map(([size, phase]): Trace => {
    const { ports = [1, 1] } = size;
    const isLevel = size.part === 'level' || (size.part === 'size' && unsigned.length === 0);
    const [first, second] = [table.numbers(size.index, isLevel), table.numbers(phase.index)];
    if (size.part === 'real') return { ports, format: 'RI', first, second };
    const negative = isLevel ? -1 : first.findIndex((value) => value < 0);
    if (negative >= 0) throw table.errorIn(negative, `${nameOf(size)} is negative here. Is it in dB?`);
    if (phase.part === 'angle' && !anglesAreDegrees && second.some((value) => value !== 0))
      throw errorAt(place, `${nameOf(phase)} could be in degrees or in radians. End it with (deg) or (rad).`);
    const degrees = phase.part === 'radians' ? second.map((value) => (value * 180) / Math.PI) : second;
    return { ports, format: isLevel ? 'DB' : 'MA', first, second: degrees };
  });
}

/** Of one S-parameter's columns, the two that make its complex value. */
function choosePair(values: readonly Value[], table: Table): [Value, Value] {
  const nameOf = ({ index }: Value): string => quote(table.headings[index]);
  const isUnwrapped = (value: Value): number => Number(/unwrapped/i.test(nameOf(value)));
  const find = (...parts: Part[]): Value | undefined => {
    const part = parts.find((wanted) => values.some((value) => value.part === wanted));
    const [first, ...others] = values
      .filter((value) => value.part === part)
      .sort((a, b) => isUnwrapped(a) - isUnwrapped(b));
    const twin = others.find(
      (other) =>
        isUnwrapped(other) === isUnwrapped(first) &&
        table.rows.some(({ cells }) => cells[other.index] !== cells[first.index]),
    );
    if (twin === undefined) return first;
    const both = `${nameOf(first)} and ${nameOf(twin)}, in columns ${first.index + 1} and ${twin.index + 1},`;
    throw errorAt(table.headingPlace, `${both} mean the same. Keep one of them.`);
  };
  const [real, imaginary] = [find('real'), find('imaginary')];
  if (real && imaginary) return [real, imaginary];
  const [size, phase] = [find('level', 'magnitude', 'size'), find('degrees', 'radians', 'angle')];
  if (size && phase) return [size, phase];
  const lacking = size ? 'phase' : phase ? 'magnitude' : 'other part';
  throw errorAt(table.headingPlace, `${nameOf(values[0])} lacks its ${lacking}, and is no complex value. ${ADVICE}`);
}
