import { formatQuantity, InputError, shiftDecimal } from '#lib/core';
import { SingularMatrixError, type ComplexMatrix } from '#lib/numerics';
import { largestDifference } from '../interpolation.js';
import { describeReferences, fixedResistances, type Network, type NoisePoint } from '../network.js';
import { fromScattering, toScattering, type ParameterKind } from '../parameters.js';
import { entryPlaces } from './layout.js';
import { exponentOf, type FrequencyUnit, type ValueFormat } from './option-line.js';
import { NOT_RENORMALISED, PORT_IMPEDANCE, WAVE_DEFINITION } from './port-impedances.js';
import { toPair } from './values.js';

export interface TouchstoneOptions {
  /** By default 1, or 2 where version 1 cannot hold the network. */
  readonly version?: 1 | 2;
  /** S by default. */
  readonly parameter?: ParameterKind;
  /** RI by default, which reads back to the same doubles. */
  readonly format?: ValueFormat;
  /** Hz by default. */
  readonly unit?: FrequencyUnit;
  /** Written ahead of the network's own. */
  readonly comments?: readonly string[];
}

const PAIRS_PER_LINE = 4;
/** How much of S may be lost to rounding in a nearly singular Y, Z, H or G matrix. */
const MOST_ROUNDING = 1e-9;
const ASCII_SPELLINGS: Partial<Record<string, string>> = { '°': 'deg', '\u03bc': 'u', '\u03a9': 'ohm' };

/** The text of a Touchstone file. What the options cannot hold is an InputError, never left out. */
export function formatTouchstone(network: Network, options: TouchstoneOptions = {}): string {
  const { ports, frequencies, noise = [] } = network;
  const { parameter = 'S', format = 'RI', unit = 'Hz' } = options;
  const resistances = fixedResistances(network);
  const version = chooseVersion(network, resistances, options);
  const inUnit = (frequency: number): number => shiftDecimal(frequency, -exponentOf(unit));
  const places = entryPlaces({ ports, order: ports === 2 ? 'columns' : 'rows' });
  const against = version === 1 ? resistances?.map(() => 1) : resistances;

  const lines = commentLines([...(options.comments ?? []), ...(network.comments ?? [])]);
  if (resistances === undefined) {
    const waves = network.waves === 'power' || network.waves === 'pseudo' ? network.waves : 'traveling';
    lines.push(
      '! Data is not renormalized: port impedances follow each point, as in a file exported from HFSS',
      `! S-parameter uses the ${waves} definition`,
    );
  }
  if (version === 2) lines.push('[Version] 2.0');
  lines.push(`# ${unit} ${parameter} ${format}${resistances === undefined ? '' : ` R ${resistances[0]}`}`);
  if (version === 2) lines.push(...version2Keywords(network, resistances));

  frequencies.forEach((frequency, point) => {
    const matrix = matrixToWrite(network, point, parameter, against);
    let [indent, numbers] = ['', [inUnit(frequency)]];
    places.forEach(([row, column], entry) => {
      if (ports > 2 && entry > 0 && column % PAIRS_PER_LINE === 0) {
        lines.push(indent + spaced(numbers));
        [indent, numbers] = ['  ', []];
      }
      const pair = toPair(format, matrix.get(row, column));
      numbers.push(pair[0], pair[1]);
    });
    lines.push(indent + spaced(numbers));
    if (resistances === undefined) {
      lines.push(`! Port Impedance ${network.references[point].map(({ re, im }) => `${re} ${im}`).join(' ')}`);
    }
  });

  if (noise.length > 0 && version === 2) lines.push('[Noise Data]');
  const ohmsPerUnit = version === 1 ? network.references[0][0].re : 1;
  for (const point of noise) lines.push(noiseLine(point, inUnit(point.frequency), ohmsPerUnit));
  if (version === 2) lines.push('[End]');
  return `${lines.join('\n')}\n`;
}

/** The digits of `String`, in half its time, since no string is made for each number. */
function spaced(numbers: readonly number[]): string {
  return JSON.stringify(numbers).slice(1, -1).replaceAll(',', ' ');
}

function chooseVersion(
  network: Network,
  resistances: readonly number[] | undefined,
  options: TouchstoneOptions,
): 1 | 2 {
  const { ports, frequencies, noise = [] } = network;
  const { parameter = 'S', version } = options;
  if ((parameter === 'H' || parameter === 'G') && ports !== 2) {
    throw new InputError(`${parameter}-parameters are for two-ports, and this is ${ports}-port data.`);
  }
  if (resistances === undefined) {
    if (parameter === 'S' && version !== 2 && noise.length === 0) return 1;
    throw new InputError(
      'Complex or varying references can only be written as comments beside version 1 S-parameters. Renormalise first.',
    );
  }
  let obstacle: string | undefined;
  if (new Set(resistances).size > 1) obstacle = `references that differ by port (${describeReferences(network)})`;
  // Only a fall in frequency marks where its noise data starts.
  if (noise.length > 0 && noise[0].frequency > frequencies[frequencies.length - 1]) {
    obstacle = 'noise data that starts above the network data';
  }
  if (obstacle === undefined) return version ?? 1;
  if (version === 1) throw new InputError(`Touchstone 1.0 cannot hold ${obstacle}. Write version 2.`);
  return 2;
}

function version2Keywords({ ports, frequencies, noise = [] }: Network, resistances: readonly number[] = []): string[] {
  return [
    `[Number of Ports] ${ports}`,
    ...(ports === 2 ? ['[Two-Port Data Order] 21_12'] : []),
    `[Number of Frequencies] ${frequencies.length}`,
    ...(noise.length > 0 ? [`[Number of Noise Frequencies] ${noise.length}`] : []),
    // On a line of their own, since scikit-rf 0.15 drops the first value that follows the keyword.
    '[Reference]',
    resistances.join(' '),
    '[Network Data]',
  ];
}

function matrixToWrite(
  network: Network,
  point: number,
  kind: ParameterKind,
  resistances: readonly number[] = [],
): ComplexMatrix {
  const s = network.s[point];
  const at = (): string => `At ${formatQuantity(network.frequencies[point], 'Hz')}`;
  if (!s.data.every(Number.isFinite)) throw new InputError(`${at()} the S-parameters are not finite.`);
  if (kind === 'S') return s;
  try {
    const matrix = fromScattering(kind, s, resistances);
    if (largestDifference(toScattering(kind, matrix, resistances), s) <= MOST_ROUNDING) return matrix;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  throw new InputError(`${at()} this network has no finite ${kind}-parameters. Write another kind, such as S.`);
}

function noiseLine(point: NoisePoint, frequency: number, ohmsPerUnit: number): string {
  const reflection = toPair('MA', point.optimumReflection);
  return [frequency, point.minimumNoiseFigure, ...reflection, point.noiseResistance / ohmsPerUnit].join(' ');
}

/** ASCII, and without the phrases by which readers take a file's references from its comments. */
function commentLines(comments: readonly string[]): string[] {
  return comments
    .flatMap((comment) => comment.split(/\r\n?|\n/))
    .filter((comment) => !NOT_RENORMALISED.test(comment) && !WAVE_DEFINITION.test(comment))
    .map((comment) =>
      comment
        .replace(/(exported) from (HFSS)/gi, '$1 by $2')
        .replace(new RegExp(`${PORT_IMPEDANCE.source}|^\\s*gamma`, 'i'), '-$&')
        .normalize('NFKD')
        .replace(/\p{Mark}/gu, '')
        .replace(/[^\t -~]/gu, (letter) => ASCII_SPELLINGS[letter] ?? `\\u{${letter.codePointAt(0)?.toString(16)}}`),
    )
    .map((comment) => `! ${comment}`.trimEnd());
}
