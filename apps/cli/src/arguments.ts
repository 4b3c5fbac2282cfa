import { InvalidArgumentError } from 'commander';
import { messageOf, parseQuantity, type Unit } from '#lib/core';

/** A parser for an option's argument. */
export function wholeNumber(least: number, most: number): (typed: string) => number {
  return (typed) => {
    const value = /^\d+$/.test(typed) ? Number(typed) : NaN;
    if (!(value >= least && value <= most))
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
    return value;
  };
}

export function quantity(unit: Unit, sign?: 'positive'): (typed: string) => number {
  return (typed) => {
    try {
      const value = parseQuantity(typed, unit);
      if (sign === undefined || value > 0) return value;
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
    throw new InvalidArgumentError('It must be above zero.');
  };
}

/** For an option that may be given more than once. */
export function repeated(typed: string, earlier: readonly string[] = []): string[] {
  return [...earlier, typed];
}
