import { InputError, suggest, type Warn, type YamlFile, type YamlPath } from '#lib/core';
import type { Control } from '../design.js';
import { METRES_PER_UNIT, type DesignData } from './schema.js';

type Section = 'gaps' | 'controls' | 'states' | 'parameters' | 'circuit' | 'ports';

/** A design file that fits the schema, as the readers of its sections share it. */
export interface Source extends Omit<YamlFile<DesignData>, 'keysOf'> {
  /** The entries of each section, in the file's order. */
  readonly names: Readonly<Record<Section, readonly string[]>>;
  readonly warn: Warn;
  /** Every file read so far. */
  readonly inputFiles: Set<string>;
}

type Placed = Pick<Source, 'placeOf'>;

export function sourceOf(yaml: YamlFile<DesignData>, warn: Warn): Source {
  const namesIn = (section: Section): string[] => {
    const names = yaml.keysOf([section]);
    // YAML allows an empty key.
    const nameless = names.find((name) => !Object.hasOwn(yaml.value[section], name));
    if (nameless !== undefined) refuse(yaml, [section, nameless], `Each entry of "${section}" needs a name.`);
    return names;
  };
  const names = {
    gaps: namesIn('gaps'),
    controls: namesIn('controls'),
    states: namesIn('states'),
    parameters: namesIn('parameters'),
    circuit: namesIn('circuit'),
    ports: namesIn('ports'),
  };
  return { ...yaml, names, warn, inputFiles: new Set([yaml.file]) };
}

export function refuse(source: Placed, path: YamlPath, reason: string): never {
  throw new InputError(reason, source.placeOf(path));
}

/** Gives the errors of `work` their place. Finding a place takes a search, so that waits for an error. */
export function atPath<Result>(source: Placed, path: YamlPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && error.place === undefined) refuse(source, path, error.reason);
    throw error;
  }
}

/** NaN for a design without metal that names no units. */
export function metresPerUnitOf({ value: { units } }: Source): number {
  return units === undefined ? NaN : METRES_PER_UNIT[units];
}

/** The control named at `path`. */
export function controlAt(source: Source, path: YamlPath, name: string): Control {
  const { controls } = source.value;
  if (!Object.hasOwn(controls, name))
    refuse(source, path, `There is no control "${name}". ${suggest(name, Object.keys(controls))}`);
  return { name, positions: controls[name] };
}

/** The table at `path`, which must have each of the control's positions and no other. */
export function entriesByPosition<Entry>(
  source: Source,
  path: YamlPath,
  { name, positions }: Control,
  table: Record<string, Entry>,
): [string, Entry][] {
  const known = new Set(positions);
  const stray = Object.keys(table).find((position) => !known.has(position));
  if (stray !== undefined)
    refuse(source, [...path, stray], `"${name}" has no position "${stray}". ${suggest(stray, positions)}`);
  const missing = positions.find((position) => !Object.hasOwn(table, position));
  if (missing !== undefined) refuse(source, path, `Nothing is given for position "${missing}" of "${name}".`);
  return positions.map((position) => [position, table[position]]);
}

/** The entry for a control's present position. */
export function atPosition<Entry>(
  entries: ReadonlyMap<string, Entry>,
  control: string,
  positions: ReadonlyMap<string, string>,
): Entry {
  const position = positions.get(control) ?? '';
  if (!entries.has(position))
    throw new InputError(`"${control}" has no position "${position}". ${suggest(position, [...entries.keys()])}`);
  return entries.get(position) as Entry;
}
