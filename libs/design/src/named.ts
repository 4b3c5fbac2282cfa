import { InputError, suggest } from '#lib/core';
import type { Design, Parameter } from './design.js';
import { parseInUnit } from './file/values.js';

/** The one of a design's states, ports or parameters that a user names. */
export function entryNamed<Entry extends { readonly name: string }>(
  { file }: Design,
  kind: string,
  entries: readonly Entry[],
  name: string,
): Entry {
  const entry = entries.find((candidate) => candidate.name === name);
  if (entry) return entry;
  const known = entries.map((candidate) => candidate.name);
  throw new InputError(`There is no ${kind} "${name}". ${suggest(name, known)}`, { file });
}

export function parameterNamed(design: Design, name: string): Parameter {
  return entryNamed(design, 'parameter in use called', design.parameters, name);
}

/** A value for a parameter, typed as it would be in the design file. */
export function parseParameterValue(design: Design, name: string, typed: string): number {
  return parseInUnit(typed, parameterNamed(design, name).unit, design.metresPerUnit);
}
