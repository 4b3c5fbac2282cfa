import { formatQuantity, type Unit } from '#lib/core';
import type { Adjust, Component, Setting } from '../design.js';
import type { ComponentData } from './component-schemas.js';
import type { ValueData } from './value-schemas.js';
import { implausibleResonance, lostPrefix } from './plausible-values.js';
import { refuse, type Source } from './source.js';
import type { ValueReader } from './values.js';

interface Kind {
  readonly unit: Unit;
  /** Zero is allowed unless the kind is `positive`; a negative value only if it is `signed`. */
  readonly sign?: 'positive' | 'signed';
}

const KINDS = {
  q: { unit: '', sign: 'positive' },
  qAt: { unit: 'Hz', sign: 'positive' },
  resistance: { unit: 'Ω' },
  inductance: { unit: 'H' },
  capacitance: { unit: 'F' },
  selfResonance: { unit: 'Hz', sign: 'positive' },
  impedance: { unit: 'Ω', sign: 'positive' },
  loss: { unit: 'dB' },
  lossAt: { unit: 'Hz', sign: 'positive' },
  delay: { unit: 's', sign: 'signed' },
  length: { unit: 'm' },
  velocityFactor: { unit: '', sign: 'positive' },
  angle: { unit: 'deg', sign: 'signed' },
  angleAt: { unit: 'Hz', sign: 'positive' },
  onResistance: { unit: 'Ω' },
  offCapacitance: { unit: 'F' },
  phase: { unit: 'deg', sign: 'signed' },
  ratio: { unit: '', sign: 'positive' },
} as const satisfies Record<string, Kind>;

const VALUE_KINDS: Partial<Record<ComponentData['type'], Kind>> = {
  resistor: KINDS.resistance,
  inductor: KINDS.inductance,
  capacitor: KINDS.capacitance,
};

/** A component's quantities in SI units. Those that its type requires are present. */
export type Quantities = { readonly [Key in keyof typeof KINDS | 'value']?: number };

export function readQuantities(
  source: Source,
  values: ValueReader,
  component: string,
): Pick<Component, 'quantities' | 'controls'> & { at: (setting: Setting, adjust?: Adjust) => Quantities } {
  const data = source.value.circuit[component];
  const kinds: Partial<Record<string, Kind>> = { ...KINDS, value: VALUE_KINDS[data.type] };
  const readers = Object.entries(data).flatMap(([key, written]) => {
    const kind = kinds[key];
    if (kind === undefined) return [];
    return { key, kind, value: values.read(written as ValueData, kind.unit, ['circuit', component, key]) };
  });
  const at = (setting: Setting, adjust?: Adjust): Quantities => {
    const nominal = Object.fromEntries(readers.map(({ key, value }) => [key, value.at(setting)]));
    return Object.fromEntries(
      readers.map(({ key, kind, value: { controls } }) => {
        const value = nominal[key];
        const complaint =
          complaintAbout(key, value, kind) ??
          (key === 'selfResonance' ? implausibleResonance(data.type, nominal.value, value) : undefined);
        if (complaint !== undefined) {
          const positions = controls.map((control) => `${control} at ${setting.positions.get(control)}`);
          const when = positions.length > 0 ? ` with ${positions.join(', ')}` : '';
          refuse(
            source,
            ['circuit', component, key],
            `${component}'s ${key} is ${formatQuantity(value, kind.unit)}${when}. ${complaint}`,
          );
        }
        return [key, adjust?.({ component, key, unit: kind.unit, value }) ?? value];
      }),
    );
  };
  return {
    at,
    quantities: readers.map(({ key, kind, value }) => ({ key, unit: kind.unit, parameters: value.parameters })),
    controls: [...new Set(readers.flatMap(({ value }) => value.controls))],
  };
}

function complaintAbout(key: string, value: number, { unit, sign }: Kind): string | undefined {
  if (!Number.isFinite(value)) return 'That is too large a number.';
  if (sign === 'positive' && value <= 0) return 'It must be above zero.';
  if (sign === undefined && value < 0)
    return unit === 'dB' ? 'Write a loss as a positive number.' : 'It cannot be negative.';
  if (key === 'velocityFactor' && value > 1) return 'It is a share of the speed of light, so at most 1.';
  return lostPrefix(value, unit);
}
