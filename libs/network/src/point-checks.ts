import { formatQuantity, InputError, LIMITS, type Place } from '#lib/core';
import type { ComplexMatrix } from '#lib/numerics';

/** Analysers write 9.91e37 for "not a number" and 9.9e37 for infinity. */
const LARGEST_VALUE = 9e37;

export function checkValues({ data }: ComplexMatrix, place: Place): void {
  for (let at = 0; at < data.length; at++) {
    if (!(Math.abs(data[at]) < LARGEST_VALUE))
      throw new InputError('This point holds an infinite value, or an analyser\'s mark for "no data".', place);
  }
}

/** In Hz. `point` counts from 0. */
export function checkFrequency(frequency: number, previous: number | undefined, point: number, place: Place): void {
  if (point >= LIMITS.filePoints)
    throw new InputError(`There are more than ${LIMITS.filePoints} points, which is the limit.`, place);
  if (!(frequency >= 0 && frequency < LARGEST_VALUE)) throw new InputError(`${frequency} is not a frequency.`, place);
  if (previous === undefined || frequency > previous) return;
  const [now, before] = [frequency, previous].map((value) => formatQuantity(value, 'Hz', 12));
  const fault =
    frequency === previous
      ? `${now} is repeated. Do a sweep's segments overlap, or has a spreadsheet rounded them?`
      : `${now} follows ${before}.`;
  throw new InputError(`Frequencies must rise, but ${fault}`, place);
}
