import { atPlace, formatQuantity } from '#lib/core';
import type { Design } from '../design.js';
import { parseConductivity } from './bodies.js';
import { atPath, metresPerUnitOf, refuse, type Source } from './source.js';
import { parseInUnit } from './values.js';

/** S/m. From the poorest conductive inks to well past silver, which leaves room for cooled metal. */
const CONDUCTIVITIES = [1e3, 1e12] as const;
/** S/m, of silver: the best at room temperature. */
const SILVER = 6.3e7;
/** m. From a sputtered film to a thick plate; 35 without its unit is beyond it in a file in millimetres. */
const THICKNESSES = [1e-9, 1e-2] as const;

export function readMetal(source: Source): Design['metal'] {
  const { metal } = source.value;
  if (metal === undefined) return undefined;
  return {
    conductivity: readConductivity(source, metal.conductivity),
    ...(metal.thickness !== undefined && { thickness: readThickness(source, metal.thickness) }),
    ...(metal.faces !== undefined && { faces: metal.faces }),
  };
}

function readConductivity(source: Source, typed: string | number): number {
  const path = ['metal', 'conductivity'];
  const example = 'Copper has 5.8e7, or 58 MS/m.';
  const conductivity = parseConductivity(typed);
  if (Number.isNaN(conductivity)) refuse(source, path, `"${typed}" is not a conductivity in S/m. ${example}`);
  const stated = `${formatQuantity(conductivity, 'S')}/m`;
  if (!(conductivity >= CONDUCTIVITIES[0] && conductivity <= CONDUCTIVITIES[1]))
    refuse(source, path, `No metal has a conductivity of ${stated}. ${example} For no loss, leave "metal" out.`);
  if (conductivity > 1.05 * SILVER)
    source.warn(atPlace(source.placeOf(path), `${stated} is more than any metal has at room temperature. ${example}`));
  return conductivity;
}

function readThickness(source: Source, typed: string | number): number {
  const path = ['metal', 'thickness'];
  const thickness = atPath(source, path, () => parseInUnit(typed, 'm', metresPerUnitOf(source)));
  if (!(thickness >= THICKNESSES[0] && thickness <= THICKNESSES[1])) {
    const range = THICKNESSES.map((end) => formatQuantity(end, 'm')).join(' to ');
    refuse(
      source,
      path,
      `The metal is ${formatQuantity(thickness, 'm')} thick, and a sheet may be ${range}. Give the unit, as in 35 um.`,
    );
  }
  return thickness;
}
