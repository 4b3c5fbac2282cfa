import { errorAt, type TextLine } from '#lib/core';
import { add, polar, scale, type Complex } from '#lib/numerics';
import type { FarField } from '../far-field.js';
import type { GainKind, PatternPoint, SampledPattern } from '../sampled/sampled-pattern.js';
import { requireGrid } from './grid.js';
import { numbersOn } from './rows.js';

interface Caption {
  /** Without blanks, in lower case: `abs(theta)`. */
  readonly name: string;
  readonly unit: string;
  readonly written: string;
}

/** By the caption of the total. A power is the square of an amplitude, also where it is not in dB. */
const QUANTITIES: Partial<Record<string, { readonly power: boolean; readonly gainKind?: GainKind }>> = {
  'abs(dir.)': { power: true, gainKind: 'directivity' },
  'abs(gain)': { power: true, gainKind: 'gain' },
  'abs(grlz)': { power: true, gainKind: 'realised gain' },
  'abs(p)': { power: true },
  'abs(v)': { power: false },
  'abs(e)': { power: false },
};

const UNRECORDED_BASIS: Partial<Record<string, string>> = {
  'left,right': 'Left and Right, and the file does not record the axes that their phases refer to',
  'copol,cross': 'Copol and Cross, and the file does not record their polarisation vector',
};
const ADVICE = 'Export Theta and Phi components in spherical coordinates, or a .ffs file.';
const RADIANS = Math.PI / 180;
/** Of the peak. The magnitudes have four digits, which in dB is 0.6 % at worst. */
const TOTAL_TOLERANCE = 0.02;

/** CST's ASCII export, whose captions are the only record of its quantity and components. */
export function parseCstAscii(lines: readonly TextLine[]): SampledPattern[] {
  const [heading, ...rest] = lines;
  const captions = captionsOn(heading);
  const [, , total] = captions;
  const quantity = QUANTITIES[total.name];
  if (quantity === undefined) {
    const known = 'Export directivity, gain, realised gain, the E-field, the E-pattern or the power pattern.';
    throw errorAt(heading, `The quantity "${total.written}" is not read. ${known}`);
  }
  const components = [3, 5].map((column) => captions[column].name.slice('abs('.length, -1));
  const pair = components.toSorted().join();
  const unrecorded = UNRECORDED_BASIS[pair];
  if (pair !== 'phi,theta' && pair !== 'horiz,verti' && unrecorded === undefined)
    throw errorAt(
      heading,
      `The components "${captions[3].written}" and "${captions[5].written}" are not read. ${ADVICE}`,
    );

  const rows = rest.filter(({ text }) => !/^-+$/.test(text));
  if (rows.length === 0) throw errorAt(heading, 'No rows follow the captions.');
  const amplitudeOf = (value: number, row: TextLine): number => {
    if (total.unit.startsWith('db')) return 10 ** (value / 20);
    if (value < 0) throw errorAt(row, `A magnitude is negative, but "${total.written}" is not in dB.`);
    return quantity.power ? Math.sqrt(value) : value;
  };
  const table = rows.map((row) => {
    const values = numbersOn(row, captions.length, 'one for each caption');
    return { row, values, amplitudes: [2, 3, 5].map((column) => amplitudeOf(values[column], row)) };
  });
  const peak = table.reduce((most, { amplitudes }) => Math.max(most, ...amplitudes), 0);

  const points = table.map(({ row, values, amplitudes: [whole, first, second] }): PatternPoint => {
    // Programs that imitate the format may leave the total at zero.
    if (values[2] !== 0 && Math.abs(whole - Math.hypot(first, second)) > TOTAL_TOLERANCE * peak)
      throw errorAt(row, `The two components do not add up to the total, as they must for "${total.written}".`);
    const [theta, phi] = captions[0].name === 'theta' ? values : [values[1], values[0]];
    const parts = {
      [components[0]]: polar(first, values[4] * RADIANS),
      [components[1]]: polar(second, values[6] * RADIANS),
    };
    const field = unrecorded === undefined ? sphericalField(parts, phi * RADIANS) : undefined;
    return { line: row.line, theta, phi, field, gain: quantity.gainKind && whole ** 2 };
  });
  requireGrid(points, rows[rows.length - 1]);
  return [
    {
      place: { file: heading.file },
      points,
      inVolts: total.name === 'abs(v)' && ['v', 'dbv', 'db(v)'].includes(total.unit),
      gainKind: quantity.gainKind,
      whyNoField: unrecorded && `Its components are ${unrecorded}. ${ADVICE}`,
    },
  ];
}

function captionsOn(heading: TextLine): Caption[] {
  const squash = (text: string): string => text.replace(/[\s#]/g, '').toLowerCase();
  const captions = [...heading.text.matchAll(/([^[\]]+)\[([^\]]*)\]/g)].map(([written, name, unit]) => ({
    name: squash(name),
    unit: squash(unit),
    written: written.replace(/\s/g, ''),
  }));
  if (captions.length < 7)
    throw errorAt(
      heading,
      'Expected captions for two angles, the total, and the magnitude and phase of two components.',
    );
  const angles = captions.slice(0, 2);
  if (
    angles
      .map(({ name }) => name)
      .sort()
      .join() !== 'phi,theta'
  )
    throw errorAt(heading, `The angles "${angles[0].written}" and "${angles[1].written}" are not read. ${ADVICE}`);
  for (const column of [3, 5]) {
    const [size, phase] = captions.slice(column);
    if (phase.name !== size.name.replace(/^abs\(/, 'phase(') || size.unit !== captions[2].unit)
      throw errorAt(heading, `"${size.written}" must be in the total's unit, and be followed by its phase.`);
  }
  const foreign = [0, 1, 4, 6].map((column) => captions[column]).find(({ unit }) => !unit.startsWith('deg'));
  if (foreign !== undefined) throw errorAt(heading, `"${foreign.written}" must be in degrees.`);
  return captions;
}

/** Ludwig's third definition: Horiz = E_θ cos φ − E_φ sin φ and Verti = E_θ sin φ + E_φ cos φ. */
function sphericalField(parts: Record<string, Complex>, phi: number): FarField {
  if ('theta' in parts) return { theta: parts.theta, phi: parts.phi };
  const [cosine, sine] = [Math.cos(phi), Math.sin(phi)];
  return {
    theta: add(scale(parts.horiz, cosine), scale(parts.verti, sine)),
    phi: add(scale(parts.horiz, -sine), scale(parts.verti, cosine)),
  };
}
