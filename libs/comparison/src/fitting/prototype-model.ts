import { solveCircuit } from '#lib/circuit';
import type { Design } from '#lib/design';
import type { AntennaTable } from './antenna-table.js';
import { Build, remembered, type AdmittanceAt } from './build.js';
import type { Sample } from './sample.js';
import type { Unknown } from './unknowns.js';

/**
 * The S-parameters of a sample as a function of some unknowns. A vector of them has re and im of each entry, row by
 * row, for each point of each state.
 */
export class PrototypeModel {
  readonly measured: Float64Array;
  /** How many of its entries were measured: all but those from ports that were not driven. */
  readonly entries: number;
  /** The length of one point in a vector. */
  readonly stride: number;
  /** Hz, for each point of a vector. */
  readonly frequencies: readonly number[];
  /** Where each state begins in a vector. */
  readonly starts: readonly number[];
  readonly design: Design;
  /** Most steps of a fit leave the frequency scale as it was. */
  private lastBare?: { readonly scale: number; readonly at: AdmittanceAt };

  constructor(
    readonly table: AntennaTable,
    readonly sample: Sample,
    readonly unknowns: readonly Unknown[],
  ) {
    this.design = table.design;
    this.stride = 2 * this.design.ports.length ** 2;
    this.frequencies = sample.flatMap(({ network }) => network.frequencies);
    this.measured = new Float64Array(this.stride * this.frequencies.length);
    sample
      .flatMap(({ network }) => network.s)
      .forEach(({ data }, point) => this.measured.set(data, point * this.stride));
    this.entries = sample.reduce(
      (sum, { network: { s, ports }, undriven }) => sum + s.length * ports * (ports - undriven.length),
      0,
    );
    let end = 0;
    this.starts = sample.map(({ network }) => (end += this.stride * network.s.length) - this.stride * network.s.length);
  }

  on(sample: Sample, unknowns: readonly Unknown[] = this.unknowns): PrototypeModel {
    return new PrototypeModel(this.table, sample, unknowns);
  }

  buildAt(point: readonly number[]): Build {
    return new Build(this.table, this.unknowns, point, (scale) => {
      if (this.lastBare?.scale !== scale)
        this.lastBare = { scale, at: remembered((frequency) => this.table.admittanceAt(frequency / scale)) };
      return this.lastBare.at;
    });
  }

  predict(point: readonly number[]): Float64Array {
    const build = this.buildAt(point);
    const predicted = new Float64Array(this.measured.length);
    this.sample.forEach((state, number) => {
      const { frequencies } = state.network;
      solveCircuit(build.circuitOf(state), frequencies, frequencies.map(build.antennaAt)).forEach(({ s }, at) =>
        predicted.set(s.data, this.starts[number] + at * this.stride),
      );
    });
    this.throughCables(point, [predicted]);
    return predicted;
  }

  /** `index` is that of the entry's real part. */
  forEachEntry(visit: (index: number, frequency: number, row: number, column: number) => void): void {
    const ports = this.design.ports.length;
    let index = 0;
    for (const { network, undriven } of this.sample) {
      for (const frequency of network.frequencies) {
        for (let entry = 0; entry < ports ** 2; entry++, index += 2)
          if (!undriven.includes(entry % ports)) visit(index, frequency, Math.floor(entry / ports), entry % ports);
      }
    }
  }

  /** Puts the vectors behind the cables, and clears the entries that were not measured. */
  throughCables(point: readonly number[], vectors: readonly Float64Array[]): void {
    const [delays, losses] = (['cableDelay', 'cableLoss'] as const).map((kind) =>
      this.design.ports.map((_, port) =>
        this.unknowns.reduce(
          (sum, unknown, at) =>
            unknown.kind === kind && unknown.port === port
              ? sum + point[at] / unknown.frequency ** (kind === 'cableLoss' ? 0.5 : 1)
              : sum,
          0,
        ),
      ),
    );
    const factors = new Float64Array(this.measured.length);
    this.forEachEntry((index, frequency, row, column) => {
      const size = Math.exp(-(losses[row] + losses[column]) * Math.sqrt(frequency));
      const angle = -2 * Math.PI * frequency * (delays[row] + delays[column]);
      [factors[index], factors[index + 1]] = [size * Math.cos(angle), size * Math.sin(angle)];
    });
    for (const vector of vectors) {
      for (let at = 0; at < vector.length; at += 2) {
        const re = vector[at];
        vector[at] = re * factors[at] - vector[at + 1] * factors[at + 1];
        vector[at + 1] = re * factors[at + 1] + vector[at + 1] * factors[at];
      }
    }
  }
}
