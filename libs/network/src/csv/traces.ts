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

  const entries = new Map<string, { ports: readonly [number, number]; parts: Map<Part, number> }>();
  for (const { ports = [1, 1] as const, part, index } of used) {
    const entry = entries.get(ports.join()) ?? { ports, parts: new Map<Part, number>() };
    const twin = entry.parts.get(part);
    if (twin !== undefined && table.rows.some(({ cells }) => cells[twin] !== cells[index])) {
      const [a, b] = [twin, index].map((column) => quote(table.headings[column]));
      throw errorAt(place, `${a} and ${b}, in columns ${twin + 1} and ${index + 1}, mean the same. Keep one of them.`);
    }
    entries.set(ports.join(), entry);
    entry.parts.set(part, index);
  }

  // Analysers save all traces in one form, so one column's values speak for the others.
  const shows = (part: Part, test: (value: number) => boolean): (() => boolean) => {
    let found: boolean | undefined;
    return () =>
      (found ??= used.some((column) => column.part === part && table.numbers(column.index, true).some(test)));
  };
  const sizesAreLevels = shows('size', (value) => value < 0);
  const anglesAreDegrees = shows('angle', (value) => Math.abs(value) > 2 * Math.PI + 0.01);

  return [...entries.values()].map(({ ports, parts }): Trace => {
    const column = (...wanted: Part[]): [Part, number] | undefined =>
      wanted.flatMap((part) => [...parts].filter(([each]) => each === part)).at(0);
    const [real, imaginary] = [parts.get('real'), parts.get('imaginary')];
    if (real !== undefined && imaginary !== undefined)
      return { ports, format: 'RI', first: table.numbers(real), second: table.numbers(imaginary) };

    const [size, phase] = [column('level', 'magnitude', 'size'), column('degrees', 'radians', 'angle')];
    if (size === undefined || phase === undefined) {
      const lacking = size !== undefined ? 'phase' : phase !== undefined ? 'magnitude' : 'other part';
      const [index] = parts.values();
      throw errorAt(place, `${quote(table.headings[index])} lacks its ${lacking}, and is no complex value. ${ADVICE}`);
    }
    const isLevel = size[0] === 'level' || (size[0] === 'size' && sizesAreLevels());
    const [first, angles] = [table.numbers(size[1], isLevel), table.numbers(phase[1])];
    const negative = isLevel ? -1 : first.findIndex((value) => value < 0);
    if (negative >= 0)
      throw table.errorIn(negative, `${quote(table.headings[size[1]])} is negative here. Is it in dB?`);
    // LibreVNA's "Magnitude" is in dB, and the "mag" of others is not.
    if (size[0] === 'size' && !isLevel && /magnitude/i.test(table.headings[size[1]]))
      warn?.(atPlace(place, `${quote(table.headings[size[1]])} is read as linear. If it is in dB, end it with (dB).`));
    if (phase[0] === 'angle' && !anglesAreDegrees() && angles.some((value) => value !== 0)) {
      const heading = quote(table.headings[phase[1]]);
      throw errorAt(place, `${heading} could be in degrees or in radians. End it with (deg) or (rad).`);
    }
    const second = phase[0] === 'radians' ? angles.map((value) => (value * 180) / Math.PI) : angles;
    return { ports, format: isLevel ? 'DB' : 'MA', first, second };
  });
}
