import { formatQuantity, LOWEST_PLAUSIBLE_FREQUENCY, type Unit } from '#lib/core';

/** Beyond these, a value has lost its prefix: `3.3` for 3.3 nH, or `2.4` for 2.4 GHz. */
const PLAUSIBLE: Partial<Record<Unit, readonly [least: number, most: number, example: string]>> = {
  H: [0, 0.01, '3.3 nH'],
  F: [0, 0.001, '1.5 pF'],
  s: [0, 1e-4, '200 ps'],
  Hz: [LOWEST_PLAUSIBLE_FREQUENCY, Infinity, '2.4 GHz'],
};

/** A hundred times what a large part has. MHz for GHz makes a parasitic a million times too large. */
const PARASITICS = {
  inductor: { unit: 'F', most: 10e-9, where: 'across it' },
  capacitor: { unit: 'H', most: 10e-6, where: 'in series' },
} as const;

/** The question to ask, if the value is implausible. */
export function lostPrefix(value: number, unit: Unit): string | undefined {
  const [least, most, example] = PLAUSIBLE[unit] ?? [0, Infinity, ''];
  return Math.abs(value) < least || Math.abs(value) > most ? `Is its prefix missing, as in ${example}?` : undefined;
}

/** The same for the self-resonance, in Hz, of an inductor or a capacitor. */
export function implausibleResonance(type: string, value: number, selfResonance: number): string | undefined {
  const { unit, most, where } = PARASITICS[type === 'inductor' ? 'inductor' : 'capacitor'];
  const parasitic = 1 / ((2 * Math.PI * selfResonance) ** 2 * value);
  // A fit may take a value toward zero, which a frequency in GHz must survive.
  if (!(value > 0 && parasitic > most && selfResonance < 1e8)) return undefined;
  return `That would take ${formatQuantity(parasitic, unit, 2)} ${where}. Is its prefix right, as in 6 GHz?`;
}
