import { errorAt, type TextLine } from '#lib/core';
import type { PatternPoint } from '../sampled/sampled-pattern.js';

/** Refuses rows that are not every θ with every φ, or whose counts of θ and φ are not the `announced` ones. */
export function requireGrid(points: readonly PatternPoint[], at: TextLine, announced?: readonly number[]): void {
  const [thetas, phis] = (['theta', 'phi'] as const).map((angle) => new Set(points.map((point) => point[angle])).size);
  const found = `The ${points.length} rows have ${thetas} values of θ and ${phis} of φ`;
  if (announced !== undefined && (thetas !== announced[0] || phis !== announced[1]))
    throw errorAt(at, `${found}, but the header announces ${announced[0]} and ${announced[1]}.`);
  if (points.length !== thetas * phis)
    throw errorAt(at, `${found}, which make ${thetas * phis} directions. The file is cut short, or has been edited.`);
}
