import { Option } from 'commander';
import { formatQuantity, InputError, parseQuantity, readInputText } from '#lib/core';
import type { Vector3 } from '#lib/numerics';
import type { SampledPattern, SphereGrid } from '#lib/radiation';
import { warn } from './terminal.js';

export const PATTERN_FORMATS = 'Feko .ffe, CST .ffs or ASCII, HFSS .ffd, or CSV';

export function frequencyOption(): Option {
  return new Option('--frequency <frequency>', 'needed if a file has several, or states none');
}

export function conjugateOption(): Option {
  return new Option('--conjugate', 'the phase is that of e^{−jωt}: it grows with distance');
}

export async function readPatterns(file: string): Promise<SampledPattern[]> {
  const { parsePatternFile } = await import('#lib/radiation');
  return parsePatternFile(await readInputText(file), file, warn);
}

export function parseFrequency(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  const frequency = parseQuantity(typed, 'Hz');
  if (!(frequency >= 1e5))
    throw new InputError(`--frequency ${typed} is not a radio frequency. Give its unit, as in 2.4GHz.`);
  return frequency;
}

/** `X,Y,Z` in metres. A bare number other than 0 is in `metresPerUnit`, and is refused without that. */
export function parsePosition(typed: string, metresPerUnit?: number): Vector3 {
  const parts = typed.split(',').map((part) => part.trim());
  if (parts.length !== 3) throw new InputError(`--position ${typed} must be three lengths, as in 0,42.85mm,0.`);
  const [x, y, z] = parts.map((part) => {
    const length = parseQuantity(part, 'm');
    if (length === 0 || !/[\d.]$/.test(part)) return length;
    if (metresPerUnit === undefined) throw new InputError(`--position ${typed}: give ${part} a unit, as in ${part}mm.`);
    return length * metresPerUnit;
  });
  return [x, y, z];
}

export function formatPosition(position: Vector3): string {
  return `(${position.map((value) => formatQuantity(1000 * value, '')).join(', ')}) mm`;
}

/** For JSON. Angles are in degrees, as in the files. */
export function summariseGrid({ directions, step, thetaRange, coverage }: SphereGrid): object {
  return { directions, step, thetaRange, coverage };
}

export function formatGrid({ directions, step, thetaRange: [from, to] }: SphereGrid): string {
  const [first, last, widest] = [from, to, step].map((angle) => formatQuantity(angle, '', 4));
  return `${directions} directions, θ from ${first}° to ${last}°, steps up to ${widest}°`;
}
