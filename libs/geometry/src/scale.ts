import { formatQuantity, InputError, type Place } from '#lib/core';
import type { Vector3 } from '#lib/numerics';

/** m. Every antenna lies between these, and areas and volumes of them neither overflow nor vanish. */
const LENGTHS = [1e-9, 1e6] as const;
/** In the sizes of a thing: further from the origin, rounding would move its points by more than joins them. */
const FURTHEST = 1e6;

/** `subject` opens the sentence, as in "The radius". */
export function checkLength(subject: string, length: number, place?: Place): void {
  if (length >= LENGTHS[0] && length <= LENGTHS[1]) return;
  const stated = Number.isFinite(length) ? `${Number(length.toPrecision(3))} m` : 'too large a number';
  throw new InputError(`${subject} is ${stated}, and a length may be 1 nm to 1000 km. Check the units.`, place);
}

/** `size` is that of all the metal, or of the body. */
export function checkNearOrigin(subject: string, points: readonly Vector3[], size: number, place?: Place): void {
  const furthest = points.reduce((most, point) => Math.max(most, ...point.map(Math.abs)), 0);
  if (furthest <= FURTHEST * size) return;
  throw new InputError(
    `${subject} has a coordinate of ${Number(furthest.toPrecision(3))} m, but is drawn at a size of ${formatQuantity(size, 'm', 3)}. Correct it, or draw nearer the origin.`,
    place,
  );
}
