import { formatCsv } from '#lib/core';
import type { Design } from '../design.js';
import { parameterNamed } from '../named.js';
import type { Variant } from './study.js';

/** Of all modes, rising. A mode's name may change from variant to variant, so the names are left out. */
export function resonancesOf({ modes = [] }: Variant): number[] {
  return modes.flatMap(({ resonances }) => resonances).sort((a, b) => a - b);
}

/** A row for each variant, state and port, in SI units. */
export function formatStudyCsv(design: Design, variants: readonly Variant[]): string {
  const names = Object.keys(variants[0].parameters);
  const mostResonances = variants.reduce((most, variant) => Math.max(most, resonancesOf(variant).length), 0);
  const ordinals = Array.from({ length: mostResonances }, (_, index) => index);
  const ofPorts =
    design.ports.length > 0
      ? ['state', 'port', 'best match (Hz)', 'at end of sweep', 'reflection there (dB)', 'total efficiency there']
      : [];
  const heading = [
    'variant',
    ...names.map((name) => `${name} (${parameterNamed(design, name).unit || '1'})`.replace('Ω', 'ohm')),
    'unknowns',
    ...ofPorts,
    ...ordinals.map((index) => `modal resonance ${index + 1} (Hz)`),
    'error',
  ];
  const rows = variants.flatMap((variant) => {
    const matches = Object.entries(variant.states ?? {}).flatMap(([state, { bestMatch }]) =>
      bestMatch.map(({ frequency, atEndOfSweep, reflection, totalEfficiency }, port) => [
        state,
        design.ports[port].name,
        frequency,
        atEndOfSweep ? 'yes' : 'no',
        20 * Math.log10(reflection),
        totalEfficiency,
      ]),
    );
    const resonances = resonancesOf(variant);
    return (matches.length > 0 ? matches : [ofPorts.map(() => undefined)]).map((cells) => [
      variant.number,
      ...names.map((name) => Number(variant.parameters[name].toPrecision(14))),
      variant.unknowns,
      ...cells,
      ...ordinals.map((index) => resonances.at(index)),
      variant.error,
    ]);
  });
  return formatCsv([heading, ...rows]);
}
