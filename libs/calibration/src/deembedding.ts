import { formatQuantity, InputError, type Warn } from '#lib/core';
import { fixedResistances, type Network } from '#lib/network';
import { complex, ComplexMatrix, magnitude, multiply, polar } from '#lib/numerics';
import { dataDefinition } from './definitions.js';
import { termsOfErrorBoxes } from './error-boxes.js';
import { removeErrors } from './error-terms.js';
import { DEEMBEDDED_MARK, EMULATED_MARK, FORWARD_ONLY_MARK, hasMark } from './marks.js';
import { describeSpans, pointsWhere } from './wording.js';

/** A matched line to take away from a port. */
export interface PortExtension {
  /** Seconds, one way. A negative delay moves the plane towards the analyser. */
  readonly delay: number;
  /** dB one way at `frequency` (Hz), and growing as its square root; the same everywhere without one. */
  readonly loss?: { readonly level: number; readonly frequency?: number };
}

/** A two-port whose port 1 faces the analyser and whose port 2 faces the device, on whichever port it is. */
export interface Fixture {
  readonly name: string;
  readonly network: Network;
}

/** What lies between a port's calibrated plane and the device: first the extension, then the fixture. */
export interface PortPath {
  readonly extension?: PortExtension;
  readonly fixture?: Fixture;
}

/** −40 dB both ways together: removing more magnifies the errors of a measurement a hundredfold. */
const LEAST_ROUND_TRIP = 0.01;

/** Moves the reference planes to the device, for any number of sweeps like `model`. `paths` is by port of the data. */
export function prepareDeembedding(
  paths: readonly (PortPath | undefined)[],
  model: Pick<Network, 'frequencies'> & { readonly references: readonly number[] },
  warn: Warn,
): (network: Network) => Network {
  const { frequencies, references } = model;
  if (paths.length > references.length) throw new RangeError('There are more paths than ports.');
  const ports = references.map((_, port) => paths.at(port) ?? {});
  const account = ports.flatMap(({ extension, fixture }, port) =>
    [extension && describeExtension(extension), fixture && `the fixture ${fixture.name}`]
      .filter((part) => part !== undefined)
      .map((part) => `${DEEMBEDDED_MARK}: ${part} from port ${port + 1}`),
  );
  if (account.length === 0) return (network) => network;
  const boxes = ports.map(({ extension = { delay: 0 }, fixture }, port) => {
    const matrices = fixture && fixtureMatrices(fixture, frequencies, references[port], warn);
    return frequencies.map((frequency, point) => behindLine(extension, frequency, matrices?.[point]));
  });
  const terms = termsOfErrorBoxes(frequencies, boxes);
  const emulated = ports.some(({ fixture }) => fixture && hasMark(fixture.network, EMULATED_MARK));
  return (network) => {
    if (ports.some(({ fixture }) => fixture) && hasMark(network, FORWARD_ONLY_MARK)) {
      throw new InputError(
        'A fixture cannot be removed from a forward sweep alone. Measure the device turned round too.',
      );
    }
    const comments = [...(network.comments ?? [])];
    for (const line of account.filter((line) => comments.some((comment) => isSpellingOf(line, comment)))) {
      warn(`This was done to the data before, and is now done again. ${line}.`);
    }
    if (emulated && !hasMark(network, EMULATED_MARK)) comments.unshift(`${EMULATED_MARK}: a fixture is emulated data.`);
    if (network.noise) warn('Noise data is not de-embedded, and is left out.');
    return { ...network, s: removeErrors(terms, network.s), noise: undefined, comments: [...comments, ...account] };
  };
}

export function deembed(network: Network, paths: readonly (PortPath | undefined)[], warn: Warn): Network {
  const references = fixedResistances(network);
  if (references === undefined) {
    throw new InputError('The references are complex or vary. Renormalise first, with convert --reference 50.');
  }
  return prepareDeembedding(paths, { frequencies: network.frequencies, references }, warn)(network);
}

/** A Touchstone file spells what is not ASCII in its own way, so such a line is known by its two ends. */
function isSpellingOf(line: string, comment: string): boolean {
  const parts = line.split(/[^ -~]+/);
  const text = comment.trim();
  return parts.length === 1 ? text === line : text.startsWith(parts[0]) && text.endsWith(parts[parts.length - 1]);
}

function describeExtension({ delay, loss }: PortExtension): string {
  const where = loss?.frequency === undefined ? '' : ` at ${formatQuantity(loss.frequency, 'Hz')}`;
  return `an extension of ${formatQuantity(delay, 's')}${loss ? ` and ${loss.level} dB${where}` : ''}`;
}

function fixtureMatrices(
  { name, network }: Fixture,
  frequencies: readonly number[],
  reference: number,
  warn: Warn,
): readonly ComplexMatrix[] {
  if (network.ports !== 2) {
    throw new InputError(`A fixture is a two-port, and this is ${network.ports}-port data.`, { file: name });
  }
  const matrices = dataDefinition(name, network).at(frequencies, reference, warn);
  const roundTrips = matrices.map((s) => magnitude(multiply(s.get(0, 1), s.get(1, 0))));
  const blocked = pointsWhere(frequencies, (point) => roundTrips[point] < 1e-12);
  if (blocked.length > 0) {
    const spans = describeSpans(frequencies, blocked);
    throw new InputError(`The fixture's S21 or S12 is zero at ${spans}, so it cannot be removed.`, { file: name });
  }
  const faint = pointsWhere(frequencies, (point) => roundTrips[point] < LEAST_ROUND_TRIP);
  if (faint.length > 0) {
    warn(`${name} loses more than 20 dB at ${describeSpans(frequencies, faint)}. Removing it magnifies every error.`);
  }
  return matrices;
}

/** The line followed by the fixture, if there is one. */
function behindLine({ delay, loss }: PortExtension, frequency: number, fixture?: ComplexMatrix): ComplexMatrix {
  const level = (loss?.level ?? 0) * (loss?.frequency === undefined ? 1 : Math.sqrt(frequency / loss.frequency));
  const passages = [polar(10 ** (-level / 20), -2 * Math.PI * frequency * delay), complex(1)];
  return ComplexMatrix.from(2, 2, (row, column) =>
    multiply(fixture?.get(row, column) ?? complex(row === column ? 0 : 1), multiply(passages[row], passages[column])),
  );
}
