import { basename } from 'node:path';
import { atPlace, InputError, LONGEST_DELAY, parseQuantity, type Place } from '#lib/core';
import type { Network } from '#lib/network';
import type { Method } from '../calibration.js';
import { idealDefinition, type Definition } from '../definitions.js';
import { TRL_FORM } from '../methods/trl.js';
import { selectPorts } from '../port-selection.js';
import type { Line, Standard } from '../standards.js';
import { describePorts } from '../wording.js';
import { delayed, resolveDefinition, type RecipeContext } from './recipe-definitions.js';
import { ENTRY_KINDS, type Entry, type EntryKind, type WrittenDefinition } from './recipe-schema.js';
import { standardWord } from './spellings.js';

export interface EntryContext extends RecipeContext {
  readonly method: Method;
  /** All that the recipe calibrates, rising. */
  readonly ports: readonly number[];
}

/** Definitions that only say that there is none. */
const UNDEFINED = ['unknown', 'unknownthru', 'reciprocal', 'reflect', 'line', 'isolation'];

/** The part of a raw file that was measured on `ports`. */
export function rawOn(ports: readonly number[], raw: Network, name: string, calibrated: readonly number[]): Network {
  if (raw.ports === ports.length) return raw;
  const indices = ports.map((port) => (raw.ports === calibrated.length ? calibrated.indexOf(port) : port - 1));
  if (indices.every((index) => index >= 0 && index < raw.ports)) return selectPorts(raw, indices);
  throw new InputError(
    `${name} is ${raw.ports}-port data, which does not hold ${describePorts(ports)}.` +
      (raw.ports > ports.length ? ' List the ports of the file in its order, as ports: [3, 4].' : ''),
  );
}

/** The standards that one entry of a recipe stands for: a reflection on two ports is two. */
export async function standardsOfEntry(
  entry: Entry,
  raw: Network,
  context: EntryContext,
  place: Place,
): Promise<Standard[]> {
  const { method, kit } = context;
  const name = entry.raw;
  // A kit may call its thru "line" or its short "reflect", which only to TRL are words for what is not known.
  const isInKit = method !== 'trl' && typeof entry.definition === 'string' && kit?.standards.has(entry.definition);
  const isUndefined = UNDEFINED.includes(wordOf(entry.definition) ?? '');
  const stated = isUndefined && isInKit ? entry.kind : statedKind(entry);
  const kind = stated ?? (method === 'trl' ? guessTrlKind(entry) : undefined);
  const written = isUndefined && !isInKit ? undefined : entry.definition;
  const resolve = (definition: WrittenDefinition): Promise<Definition> => resolveDefinition(definition, context, place);
  const measuredOn = (ports: readonly number[]): Pick<Standard, 'name' | 'place' | 'ports' | 'raw'> => ({
    ...{ name, place, ports },
    raw: rawOn(ports, raw, name, context.ports),
  });
  const pair = (): ReturnType<typeof measuredOn> => {
    const ports = entry.ports ?? context.ports;
    if (ports.length === 2) return measuredOn(ports);
    throw new InputError(`${name} joins two ports. Say which, as ports: [1, 2].`);
  };
  const eachPort = (): ReturnType<typeof measuredOn>[] => {
    const ports = entry.ports ?? defaultPorts(raw, name, context);
    const whole = measuredOn(ports);
    // A one-path analyser's two-port file holds one reflection.
    const driven = method === 'one-path' ? ports.slice(0, 1) : ports;
    return driven.map((port, at) => ({ ...whole, ports: [port], raw: selectPorts(whole.raw, [at]) }));
  };

  if (kind === 'isolation') return [{ kind, ...measuredOn(entry.ports ?? context.ports) }];
  if (kind === 'line') {
    if (written !== undefined)
      throw new InputError('A line has no definition. It may have a rough delay, as delay: 60 ps.');
    return [{ kind, ...pair(), estimate: lineEstimate(entry) }];
  }
  if (kind === 'reflect' || (method === 'trl' && kind !== 'thru' && kind !== 'load')) {
    const rough = entry.estimate ?? written ?? (kind === 'reflect' ? undefined : kind);
    if (rough === undefined) {
      throw new InputError(
        'Say what the reflect is like, as estimate: short or estimate: open. Its sign depends on that.',
      );
    }
    const estimate = delayed(withPorts(await resolve(rough), 1), entry.delay);
    return eachPort().map((measured) => ({ kind: 'reflect', ...measured, estimate }));
  }

  const given = written ?? (kind === 'thru' ? undefined : kind);
  const definition = given === undefined ? undefined : await resolve(given);
  if (kind === 'thru' || (definition ? definition.ports === 2 : raw.ports > 1 && entry.ports?.length !== 1)) {
    const named = kindInName(name);
    if (kind === undefined && definition === undefined && named !== undefined && named !== 'thru') {
      throw new InputError(`Say what ${name} is, as definition: ${named}. Without a definition it would be the thru.`);
    }
    return [{ kind: 'thru', ...pair(), definition: await thruDefinition(entry, definition, context, place) }];
  }
  if (definition === undefined) {
    throw new InputError(`${name} needs a definition: short, open, load, a standard of the kit, or a Touchstone file.`);
  }
  if (entry.estimate !== undefined) throw new InputError('A known reflection takes a definition, and no estimate.');
  const [rawKind, definedKind] = [kindInName(name), kindInName(definition.name)];
  if (rawKind && definedKind && rawKind !== definedKind && rawKind !== 'reflect') {
    context.warn(atPlace(place, `${name} is defined as ${basename(definition.name)}. Are two standards swapped?`));
  }
  const known = delayed(withPorts(definition, 1), entry.delay);
  return eachPort().map((measured) => ({ kind: 'reflection', ...measured, definition: known }));
}

function wordOf(written: WrittenDefinition | undefined): string | undefined {
  return typeof written === 'string' ? standardWord(written) : undefined;
}

function statedKind({ kind, definition, name }: Entry): EntryKind | undefined {
  const find = (word?: string): EntryKind | undefined => ENTRY_KINDS.find((known) => known === word);
  return kind ?? find(wordOf(definition)) ?? (definition === undefined ? find(wordOf(name)) : undefined);
}

/** The solution checks each of the three against its data, so a misleading name is caught. */
function guessTrlKind({ raw, estimate, definition }: Entry): EntryKind {
  if (['short', 'open'].includes(wordOf(estimate) ?? '') || Math.abs(Number(definition)) <= 1) return 'reflect';
  const named = kindInName(raw);
  if (named === undefined) throw new InputError(`Say what ${raw} is. ${TRL_FORM}`);
  return named;
}

/** The one kind of standard that a file's name speaks of, if there is just one. */
function kindInName(file: string): EntryKind | undefined {
  const words = basename(file)
    .split(/[^a-z]+/i)
    .map(standardWord);
  const kinds = ENTRY_KINDS.filter((kind) => words.includes(kind));
  return kinds.length === 1 ? kinds[0] : undefined;
}

function defaultPorts(raw: Network, name: string, { method, ports }: EntryContext): readonly number[] {
  if (method === 'one-path' || ports.length === 1) return [ports[0]];
  if (raw.ports === ports.length) return ports;
  throw new InputError(`Say on which port ${name} was measured, as port: 1.`);
}

function withPorts(definition: Definition, ports: number): Definition {
  if (definition.ports === ports) return definition;
  throw new InputError(
    `${definition.name} has ${definition.ports} port(s), but this standard's definition needs ${ports}.`,
  );
}

async function thruDefinition(
  entry: Entry,
  written: Definition | undefined,
  context: EntryContext,
  place: Place,
): Promise<Definition | undefined> {
  const { method, kit } = context;
  const flush = idealDefinition('thru');
  const plain = written === undefined || wordOf(entry.definition) === 'thru';
  const kitHasThru = [...(kit?.standards.keys() ?? [])].some(isThruByName);
  if (method === 'trl') {
    if (plain && !entry.delay && entry.estimate === undefined) return undefined;
    throw new InputError(
      "TRL's thru has no definition or delay: the reference planes are at its middle. Move them with cal apply --extend.",
    );
  }
  if (entry.estimate !== undefined) {
    if (method !== 'unknown-thru') throw new InputError(`In ${method} the thru takes a definition, and no estimate.`);
    if (entry.delay !== undefined) throw new InputError('Give the thru a delay or an estimate, and not both.');
    const { estimate } = entry;
    if (typeof estimate !== 'object' && /^[\d.,e\s+-]+[a-zµμ]{0,4}$/i.test(String(estimate))) {
      return delayed(flush, delayOf(estimate));
    }
    return withPorts(await resolveDefinition(estimate, context, place), 2);
  }
  if (entry.delay !== undefined) {
    const namesKit = kitHasThru && typeof entry.definition === 'string' && isThruByName(entry.definition);
    if (plain && (!namesKit || method === 'unknown-thru')) return delayed(flush, entry.delay);
    throw new InputError('Give the thru a delay or a definition, and not both.');
  }
  // To the unknown-thru method, a bare "thru" names the standard and says nothing of its length.
  if (method === 'unknown-thru' && plain && !kitHasThru) return undefined;
  if (written === undefined && method !== 'unknown-thru' && entry.definition !== undefined) {
    throw new InputError(`In ${method} the thru must be known. Define it, give its delay, or use unknown-thru.`);
  }
  if (written === undefined && method !== 'unknown-thru' && kitHasThru) {
    throw new InputError(`Say whether this is the kit's thru (definition: thru) or a flush one (definition: flush).`);
  }
  return written && withPorts(written, 2);
}

/** Unlike `flush` and `ideal thru`, these names say nothing of its length. */
function isThruByName(name: string): boolean {
  return /^(thru|through)$/i.test(name);
}

function delayOf(typed: string | number): number {
  const delay = parseQuantity(typed, 's');
  if (delay >= 0 && delay < LONGEST_DELAY) return delay;
  throw new InputError(`${typed} is not a delay such as 80 ps.`);
}

function lineEstimate({ delay, estimate }: Entry): Line['estimate'] {
  if (typeof estimate === 'object' || (estimate !== undefined && delay !== undefined)) {
    throw new InputError("A line's estimate is one delay, as delay: 60 ps, or one phase, as estimate: -90 deg.");
  }
  if (estimate !== undefined && (/deg|°/i.test(String(estimate)) || Math.abs(Number(estimate)) >= 1)) {
    // A line delays, whichever sign its electrical length is written with.
    const radians = (-Math.abs(parseQuantity(estimate, 'deg')) * Math.PI) / 180;
    return () => radians;
  }
  const seconds = estimate === undefined ? delay : delayOf(estimate);
  return seconds === undefined ? undefined : (frequency) => -2 * Math.PI * frequency * seconds;
}
