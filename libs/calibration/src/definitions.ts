import { formatQuantity, InputError, withPlace, type Warn } from '#lib/core';
import { interpolate, renormalise, withinRange, type Network } from '#lib/network';
import { add, complex, ComplexMatrix, divide, multiply, polar, scale, subtract, type Complex } from '#lib/numerics';

/** What a standard truly is. */
export interface Definition {
  readonly name: string;
  readonly ports: number;
  /** Hz, where it is given by data. */
  readonly frequencies?: readonly number[];
  /** S at each frequency, against `reference` Ω. */
  at(frequencies: readonly number[], reference: number, warn?: Warn): readonly ComplexMatrix[];
}

export const STANDARD_KINDS = ['short', 'open', 'load', 'thru'] as const;
export type StandardKind = (typeof STANDARD_KINDS)[number];

/** A termination behind a length of line, in SI units. Whatever is left out is ideal. */
export interface StandardModel {
  readonly kind: StandardKind;
  /** The polynomial in frequency of an open's capacitance, or of the inductance in series with a short or load. */
  readonly coefficients?: readonly number[];
  /** A load's; the reference when left out. */
  readonly resistance?: number;
  /** One way. */
  readonly delay?: number;
  /** Ω/s at 1 GHz. */
  readonly loss?: number;
  /** The offset line's; the reference when left out. */
  readonly impedance?: number;
  /** Hz, within which the model holds. */
  readonly range?: readonly [number, number];
}

const ONE = complex(1);

export function idealDefinition(kind: StandardKind): Definition {
  const model = modelDefinition(kind, { kind });
  // One matrix serves every frequency and every reference.
  const [s] = model.at([0], 1);
  return { ...model, at: (frequencies) => frequencies.map(() => s) };
}

/** Interpolated between its points and never extrapolated. `name` is its file, for messages. */
export function dataDefinition(name: string, network: Network): Definition {
  return {
    name,
    ports: network.ports,
    frequencies: network.frequencies,
    at: (frequencies, reference, warn) =>
      withPlace({ file: name }, () => {
        const named = warn && ((message: string): void => warn(`${name}: ${message}`));
        return interpolate(renormalise(network, reference), frequencies, named).s;
      }),
  };
}

export function modelDefinition(name: string, model: StandardModel): Definition {
  const [lowest, highest] = model.range ?? [0, Infinity];
  return {
    name,
    ports: model.kind === 'thru' ? 2 : 1,
    at: (frequencies, reference) =>
      frequencies.map((frequency) => {
        if (!withinRange(frequency, lowest, Math.min(highest, Number.MAX_VALUE))) {
          const limit = frequency < lowest ? `from ${hertz(lowest)}` : `up to ${hertz(highest)}`;
          throw new InputError(`The standard "${name}" is defined ${limit}, but ${hertz(frequency)} is needed.`);
        }
        const { reflection, transmission } = offsetLine(model, frequency, reference);
        if (model.kind === 'thru') {
          return ComplexMatrix.from(2, 2, (row, column) => (row === column ? reflection : transmission));
        }
        const end = termination(model, frequency, reference);
        const echo = multiply(multiply(transmission, transmission), end);
        return ComplexMatrix.from(1, 1, () => add(reflection, divide(echo, subtract(ONE, multiply(reflection, end)))));
      }),
  };
}

function hertz(frequency: number): string {
  return formatQuantity(frequency, 'Hz');
}

/** A coaxial line with skin loss, to first order in the loss, as Keysight models a standard's offset. */
function offsetLine(
  model: StandardModel,
  frequency: number,
  reference: number,
): { reflection: Complex; transmission: Complex } {
  const { delay = 0, loss = 0, impedance = reference } = model;
  const angular = 2 * Math.PI * frequency;
  const skinLoss = loss * Math.sqrt(frequency / 1e9);
  const nepers = (skinLoss * delay) / (2 * impedance);
  const excess = frequency > 0 ? skinLoss / (2 * angular) : 0;
  const step = reflectionOf(complex((impedance + excess) / reference, -excess / reference));
  const passage = polar(Math.exp(-nepers), -(angular * delay + nepers));
  const [stepSquared, roundTrip] = [multiply(step, step), multiply(passage, passage)];
  const loop = subtract(ONE, multiply(stepSquared, roundTrip));
  return {
    reflection: divide(multiply(step, subtract(ONE, roundTrip)), loop),
    transmission: divide(multiply(passage, subtract(ONE, stepSquared)), loop),
  };
}

function termination(model: StandardModel, frequency: number, reference: number): Complex {
  const { kind, coefficients = [], resistance = reference } = model;
  const reactive = 2 * Math.PI * frequency * coefficients.reduceRight((sum, value) => sum * frequency + value, 0);
  if (kind === 'open') return scale(reflectionOf(complex(0, reactive * reference)), -1);
  return reflectionOf(complex(kind === 'load' ? resistance / reference : 0, reactive / reference));
}

function reflectionOf(normalisedImpedance: Complex): Complex {
  return divide(subtract(normalisedImpedance, ONE), add(normalisedImpedance, ONE));
}
