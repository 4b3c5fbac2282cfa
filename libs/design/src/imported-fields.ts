import { formatQuantity, InputError, withPlace, type Warn } from '#lib/core';
import type { FieldModel } from '#lib/mom';
import { fromScattering, interpolate } from '#lib/network';
import { SingularMatrixError } from '#lib/numerics';
import type { Design, ImportedAntenna } from './design.js';

/** The field model of an antenna that is known by its S-parameters. It radiates a fixed share of what it accepts. */
export function importedFieldModel(
  design: Design,
  { file, network, gaps, efficiency }: ImportedAntenna,
  frequencies: readonly number[],
  warn?: Warn,
): FieldModel {
  const unscaled = frequencies.map((frequency) => frequency / design.frequencyScale.value);
  const { s } = withPlace({ file }, () => interpolate(network, unscaled, (message) => warn?.(`${file}: ${message}`)));
  const resistances = gaps.map(() => 50);
  const admittance = s.map((matrix, point) => {
    try {
      return fromScattering('Y', matrix, resistances);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new InputError(`At ${formatQuantity(unscaled[point], 'Hz')} the antenna is a short circuit.`, { file });
    }
  });
  const radiation = admittance.map((y) => y.hermitianPart(efficiency));
  return { unknowns: 0, gaps, frequencies, admittance, radiation };
}
