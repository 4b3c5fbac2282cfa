import { LIMITS, quote, refuseBeyond } from '#lib/core';
import { portsInName, touchstoneExtension } from './file-names.js';
import { DEFAULT_RESISTANCE, parseResistance, resistanceWords } from './option-line.js';
import type { KeywordName, Sections } from './sections.js';
import type { Source } from './source.js';

export type EntryOrder = 'rows' | 'columns' | 'lower' | 'upper';

/** How a file's numbers make up its matrices. */
export interface Layout {
  readonly version: '1.0' | '1.1' | '2.0' | '2.1';
  readonly ports: number;
  readonly order: EntryOrder;
  /** Ω: one for all ports, or one for each. */
  readonly resistances: readonly number[];
}

export function readLayout(sections: Sections, source: Source): Layout {
  const layout = sections.keywords.has('Version') ? version2Layout(sections, source) : version1Layout(sections, source);
  refuseBeyond(LIMITS.ports, layout.ports, 'ports', { file: source.file });
  const { line, parameter, resistances } = sections.options;
  if (resistances.length > 1 && resistances.length !== layout.ports) {
    throw source.error(line, `There are ${resistances.length} references for ${layout.ports}-port data.`);
  }
  if ((parameter === 'H' || parameter === 'G') && layout.ports !== 2) {
    throw source.error(line, `${parameter}-parameters are for two-ports, and this is ${layout.ports}-port data.`);
  }
  if (layout.version === '1.1' && parameter !== 'S' && new Set(resistances).size > 1) {
    throw source.error(
      line,
      `It is unclear how ${parameter}-parameters are normalised to references that differ by port. Export ` +
        'S-parameters, or version 2.',
    );
  }
  return layout;
}

function optionResistances({ options }: Sections): readonly number[] {
  return options.resistances.length > 0 ? options.resistances : [DEFAULT_RESISTANCE];
}

function version1Layout(sections: Sections, source: Source): Layout {
  const ports = version1Ports(sections, source);
  const resistances = optionResistances(sections);
  return {
    version: resistances.length > 1 ? '1.1' : '1.0',
    ports,
    order: ports === 2 ? 'columns' : 'rows',
    resistances,
  };
}

/** The name gives the port count, and the shape of the first records checks it. */
function version1Ports({ network }: Sections, source: Source): number {
  // A record's first line has an odd count of numbers: the frequency, and whole pairs.
  const sizes: number[] = [];
  for (const line of network) {
    if (line.content === '') continue;
    const count = source.numbers(line).length;
    if (count % 2 === 0 && sizes.length > 0) sizes[sizes.length - 1] += count;
    else if (sizes.push(count) > 2) break;
  }
  const shaped = Math.sqrt((sizes[0] - 1) / 2);
  const isMatrix = Number.isInteger(shaped) && shaped > 0;
  const named = portsInName(source.file);
  if (named === undefined) {
    if (isMatrix) return shaped;
    throw source.error(network[0], 'Neither the data nor the name gives the port count. Name the file .s1p, .s2p, ….');
  }
  if (!isMatrix || shaped === named || sizes[1] !== sizes[0]) return named;
  const mismatch = `The name says ${named}-port, but the data is ${shaped}-port`;
  if (shaped !== 1) throw source.error(network[0], `${mismatch}. Name the file ${touchstoneExtension(shaped)}.`);
  source.warn(network[0], `${mismatch}, and is read so.`);
  return shaped;
}

function version2Layout(sections: Sections, source: Source): Layout {
  const { keywords } = sections;
  const choice = <Value extends string>(name: KeywordName, choices: readonly Value[]): Value | undefined => {
    const keyword = keywords.get(name);
    if (keyword === undefined) return undefined;
    const chosen = choices.find((value) => value.toLowerCase() === keyword.argument.toLowerCase().replace(',', '.'));
    if (chosen !== undefined) return chosen;
    throw source.error(keyword.line, `[${name}] must be ${choices.join(' or ')}, not ${quote(keyword.argument)}.`);
  };
  const version = choice('Version', ['2.0', '2.1']) ?? '2.0';
  const ports = statedCount('Number of Ports', sections, source);
  if (ports === undefined) throw source.error(sections.network[0], '[Number of Ports] must come before the data.');

  const shape = choice('Matrix Format', ['Full', 'Lower', 'Upper']) ?? 'Full';
  const twoPortOrder = choice('Two-Port Data Order', ['21_12', '12_21']);
  let order: EntryOrder = 'rows';
  if (shape !== 'Full') order = shape === 'Lower' ? 'lower' : 'upper';
  else if (ports === 2 && twoPortOrder !== '12_21') order = 'columns';
  if (order === 'columns' && twoPortOrder === undefined) {
    source.warn(sections.network[0], '[Two-Port Data Order] is missing, so 21_12 is assumed: 11, 21, 12, 22.');
  }

  const reference = keywords.get('Reference');
  if (reference === undefined) return { version, ports, order, resistances: optionResistances(sections) };
  const words = resistanceWords(reference.argument);
  if (words.length !== ports) {
    throw source.error(reference.line, `[Reference] needs one resistance a port: ${ports}, not ${words.length}.`);
  }
  return { version, ports, order, resistances: words.map((word) => parseResistance(word, reference.line, source)) };
}

export function statedCount(name: KeywordName, { keywords }: Sections, source: Source): number | undefined {
  const keyword = keywords.get(name);
  if (keyword === undefined) return undefined;
  if (/^\+?0*[1-9]\d*$/.test(keyword.argument)) return Number(keyword.argument);
  throw source.error(keyword.line, `[${name}] must be a whole number above 0, not ${quote(keyword.argument)}.`);
}

export function entryCount({ ports, order }: Pick<Layout, 'ports' | 'order'>): number {
  return order === 'lower' || order === 'upper' ? (ports * (ports + 1)) / 2 : ports * ports;
}

/** The [row, column] of each pair of a record. */
export function entryPlaces({ ports, order }: Pick<Layout, 'ports' | 'order'>): [number, number][] {
  const places: [number, number][] = [];
  for (let outer = 0; outer < ports; outer++) {
    const last = order === 'lower' ? outer : ports - 1;
    for (let inner = order === 'upper' ? outer : 0; inner <= last; inner++) {
      places.push(order === 'columns' ? [inner, outer] : [outer, inner]);
    }
  }
  return places;
}
