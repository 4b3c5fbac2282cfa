import type { Complex, ComplexMatrix } from '#lib/numerics';

/** The noise parameters of a two-port at one frequency. */
export interface NoisePoint {
  /** Hz */
  readonly frequency: number;
  /** dB */
  readonly minimumNoiseFigure: number;
  /** Against port 1's reference. */
  readonly optimumReflection: Complex;
  /** Ω */
  readonly noiseResistance: number;
}

/** The three definitions agree for a real reference. */
export type WaveDefinition = 'travelling' | 'pseudo' | 'power';

/** S-parameters of an N-port over frequency. */
export interface Network {
  readonly ports: number;
  /** Hz, strictly rising. */
  readonly frequencies: readonly number[];
  /** One matrix a point; entry (i, j) is the wave out of port i per wave into port j. */
  readonly s: readonly ComplexMatrix[];
  /** Ω, by point and then by port. */
  readonly references: readonly (readonly Complex[])[];
  /** Travelling waves, as in HFSS, when left out. */
  readonly waves?: WaveDefinition;
  readonly noise?: readonly NoisePoint[];
  /** The comment lines at the head of its file. */
  readonly comments?: readonly string[];
}

/** A network whose real references, one for all ports or one for each, hold at every frequency. */
export function createNetwork(
  frequencies: readonly number[],
  s: readonly ComplexMatrix[],
  reference: number | readonly number[] = 50,
): Network {
  const ports = s[0].rows;
  const perPort = Array.from({ length: ports }, (_, port) => ({
    re: typeof reference === 'number' ? reference : reference[port],
    im: 0,
  }));
  return { ports, frequencies, s, references: frequencies.map(() => perPort) };
}

export function referencesVary({ references }: Network): boolean {
  const [first] = references;
  return references.some(
    (point) => point !== first && point.some(({ re, im }, port) => re !== first[port].re || im !== first[port].im),
  );
}

/** Ω by port, or undefined when a reference is complex or varies with frequency. */
export function fixedResistances(network: Network): number[] | undefined {
  const [first] = network.references;
  return referencesVary(network) || first.some(({ im }) => im !== 0) ? undefined : first.map(({ re }) => re);
}

/** For people: `50 Ω`, or `50, 75 Ω` by port. */
export function describeReferences(network: Network): string {
  if (referencesVary(network)) return 'port impedances that vary with frequency';
  const round = (value: number): number => Number(value.toPrecision(6));
  const texts = network.references[0].map(({ re, im }) =>
    im === 0 ? `${round(re)}` : `${round(re)}${im < 0 ? '-' : '+'}${round(Math.abs(im))}j`,
  );
  return `${new Set(texts).size === 1 ? texts[0] : texts.join(', ')} Ω`;
}

/** The network at some of its points, given as rising indices. */
export function selectPoints(network: Network, points: readonly number[]): Network {
  return {
    ...network,
    frequencies: points.map((point) => network.frequencies[point]),
    s: points.map((point) => network.s[point]),
    references: points.map((point) => network.references[point]),
  };
}

/** One entry over frequency. */
export function traceOf(network: Network, row: number, column: number): Complex[] {
  return network.s.map((matrix) => matrix.get(row, column));
}

/** dB by point; −∞ where the entry is zero. */
export function levelsOf(network: Network, row: number, column: number): number[] {
  return traceOf(network, row, column).map(({ re, im }) => 10 * Math.log10(re * re + im * im));
}
