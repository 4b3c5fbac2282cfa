import { InputError } from '#lib/core';
import { linearGrid, Random } from '#lib/numerics';
import type { Design } from '../design.js';
import { parameterNamed, parseParameterValue } from '../named.js';

/** In SI units: the values of a sweep, or a range to sample. */
export type Variation = { readonly name: string } & (
  { readonly values: readonly number[] } | { readonly range: readonly [number, number] }
);

const MOST_VARIANTS = 10_000;

/** `length=110:130:5` is five even steps, `length=110,118` a list, and `length=110:130` a range to sample. */
export function parseVariation(design: Design, typed: string): Variation {
  const refuse = (reason: string): never => {
    throw new InputError(`--vary ${typed}: ${reason}`);
  };
  const [, name, text] =
    /^\s*\$?(\w+)\s*=(.+)$/.exec(typed) ?? refuse('Write NAME=FROM:TO:COUNT, NAME=A,B,C or NAME=FROM:TO.');
  if (parameterNamed(design, name).value === null)
    refuse(`"${name}" follows a control, so it has no one value to vary.`);
  const value = (part: string): number => {
    try {
      return parseParameterValue(design, name, part);
    } catch (error) {
      if (error instanceof InputError) refuse(error.reason);
      throw error;
    }
  };
  const parts = text.split(/[,:]/);
  if (text.includes(':') && text.includes(',')) refuse('A range takes no commas. Write decimals with a point.');
  // 3,5nH and 3:5nH would put a bare 3 in other units than the 5.
  const hasUnit = parts
    .slice(0, text.includes(':') ? 2 : undefined)
    .filter((part) => value(part) !== 0)
    .map((part) => /[^\d\s.eE+-]/.test(part));
  if (hasUnit.includes(true) && hasUnit.includes(false))
    refuse('Give every value its unit, and write decimals with a point.');
  if (!text.includes(':')) return { name, values: parts.map(value) };

  const [from, to] = parts.slice(0, 2).map(value);
  if (parts.length === 2) return { name, range: [from, to] };
  const count = Number(parts[2]);
  if (parts.length > 3 || !Number.isInteger(count) || count < 2 || count > MOST_VARIANTS)
    refuse(`The last number is the count of values, from 2 to ${MOST_VARIANTS}.`);
  return { name, values: linearGrid(from, to, count) };
}

/**
 * Every combination of the swept values, the last changing fastest. Each of those is repeated for `samples` points of a
 * Latin hypercube over the ranges.
 */
export function variantsOf(
  variations: readonly Variation[],
  samples: number | undefined,
  seed: number,
): Map<string, number>[] {
  const twice = variations.find(({ name }, index) => variations.findIndex((other) => other.name === name) < index);
  if (twice) throw new InputError(`--vary names "${twice.name}" twice.`);
  const ranges = variations.filter((variation) => 'range' in variation);
  const sweeps = variations.filter((variation) => 'values' in variation);
  if (ranges.length > 0 && samples === undefined)
    throw new InputError(`Give "${ranges[0].name}" a count, as in FROM:TO:5, or sample it with --samples.`);
  if (ranges.length === 0 && samples !== undefined)
    throw new InputError('--samples needs a range to sample, as in --vary length=110:130.');
  const count = sweeps.reduce((product, { values }) => product * values.length, samples ?? 1);
  if (count > MOST_VARIANTS) throw new InputError(`That makes ${count} variants, and the limit is ${MOST_VARIANTS}.`);

  const random = new Random(seed);
  const columns = ranges.map(({ range: [from, to] }) =>
    stratified(samples ?? 1, random).map((share) => from + share * (to - from)),
  );
  const sampled = Array.from(
    { length: samples ?? 1 },
    (_, sample) => new Map(ranges.map(({ name }, index) => [name, columns[index][sample]])),
  );
  return sweeps.reduceRight(
    (later, { name, values }) => values.flatMap((value) => later.map((rest) => new Map([[name, value], ...rest]))),
    sampled,
  );
}

/** One random number from each of `count` equal parts of 0 to 1, in random order. */
function stratified(count: number, random: Random): number[] {
  const strata = Array.from({ length: count }, (_, stratum) => ({
    share: (stratum + random.uniform()) / count,
    turn: random.uniform(),
  }));
  return strata.sort((a, b) => a.turn - b.turn).map(({ share }) => share);
}
