import { formatQuantity, InputError, InstrumentError, warnOnce, type Warn } from '#lib/core';
import { createNetwork, type Network } from '#lib/network';
import { ComplexMatrix } from '#lib/numerics';
import { isValidReading } from '#lib/scpi';
import type { AnalyserOptions } from './analyser-options.js';
import type { Analyser, AnalyserIdentity, AnalyserSettings, ConfigureOptions, SweepSettings } from './analyser.js';
import { judgeAdjustments, settingsChanges } from './read-back.js';

export interface Request extends SweepSettings {
  readonly ports: readonly number[];
  readonly uncorrected: boolean;
}

/** One sweep. Each trace is re, im by point; the traces are the entries of S, row by row. */
export interface Traces {
  readonly frequencies: readonly number[];
  readonly traces: readonly Float64Array[];
}

/** Ω */
export const USUAL_IMPEDANCE = 50;

export const RF_STAYS_ON = 'This analyser has no command that switches RF off, so RF is still on.';

/** What every driver does alike: it remembers its set-up, recovers, averages on the host and assembles the network. */
export abstract class Driver implements Analyser {
  abstract readonly driver: string;
  readonly forwardOnly: boolean = false;
  /** For an instrument with no averaging that we can rely on. */
  protected readonly averagesOnHost: boolean = false;
  /** Where the family has no more. */
  protected readonly mostPorts: number = Infinity;
  protected readonly hasChannels: boolean = false;
  protected request?: Request;
  /** What the request came to when it first succeeded. */
  protected settings?: AnalyserSettings;
  private isReady = false;

  constructor(
    private readonly resourceName: string,
    readonly identity: AnalyserIdentity,
    protected readonly options: AnalyserOptions,
  ) {}

  async configure(
    sweep: SweepSettings,
    ports: readonly number[],
    options?: ConfigureOptions,
  ): Promise<AnalyserSettings> {
    const { start, stop, points, ifBandwidth, power, averages } = sweep;
    this.refuseMissing(ports);
    const uncorrected = options?.uncorrected ?? false;
    this.request = { start, stop, points, ifBandwidth, power, averages, ports, uncorrected };
    [this.settings, this.isReady] = [undefined, false];
    this.settings = await this.setUp(this.request);
    this.isReady = true;
    return this.settings;
  }

  async sweep(): Promise<Network> {
    return this.whenReady(async (request, settings) => {
      const { frequencies, traces } = await this.acquire(request, settings);
      const sweeps = this.averagesOnHost ? settings.averages : 1;
      for (let taken = 1; taken < sweeps; taken++) {
        const next = await this.acquire(request, settings);
        traces.forEach((mean, entry) =>
          next.traces[entry].forEach((value, at) => (mean[at] += (value - mean[at]) / (taken + 1))),
        );
      }
      const s = frequencies.map((_, point) => matrixAt(traces, point, request.ports.length));
      return createNetwork(frequencies, s, settings.referenceImpedance);
    });
  }

  async recover(): Promise<void> {
    this.isReady = false;
    this.options.trace?.('note', 'recovering');
    await this.reconnect();
    if (this.request === undefined) return;
    await this.setUpAgain(this.request);
    this.isReady = true;
  }

  abstract close(): Promise<void>;

  /** Works from whatever state the instrument is in, and as often as it is called. */
  protected abstract setUp(request: Request): Promise<AnalyserSettings>;
  protected abstract acquire(request: Request, settings: AnalyserSettings): Promise<Traces>;
  protected abstract reconnect(): Promise<void>;

  protected async setUpAgain(request: Request): Promise<void> {
    const settings = await this.setUp(request);
    const changes = settingsChanges((this.settings ??= settings), settings);
    if (changes.length > 0) throw this.error(`cannot be set up as it was: ${changes.join('; ')}`);
  }

  /** After a failure a sweep may still be running, so nothing is measured until the analyser is set up again. */
  protected async whenReady<Result>(
    work: (request: Request, settings: AnalyserSettings) => Promise<Result>,
  ): Promise<Result> {
    const { request, settings } = this;
    if (request === undefined) throw new Error('The analyser must be configured before a sweep.');
    if (settings === undefined || !this.isReady) throw this.error('must be recovered after its failure');
    this.isReady = false;
    const result = await work(request, settings);
    this.isReady = true;
    return result;
  }

  /** Once only, however often the analyser is set up. */
  protected readonly warn: Warn = warnOnce((message) => this.options.warn(message));

  protected error(what: string): InstrumentError {
    return new InstrumentError(`The instrument at ${this.resourceName} ${what}.`);
  }

  protected judge(requested: SweepSettings, actual: SweepSettings): void {
    judgeAdjustments(requested, actual, {
      model: this.identity.model,
      warn: this.warn,
      error: (what) => this.error(what),
    });
  }

  protected checkTrace(trace: Float64Array, parameter: string, frequencies: readonly number[]): Float64Array {
    if (trace.length !== 2 * frequencies.length) {
      throw this.error(`sent ${trace.length} numbers for ${parameter}, not ${2 * frequencies.length}`);
    }
    const invalid = trace.findIndex((value) => !isValidReading(value));
    if (invalid < 0) return trace;
    const frequency = formatQuantity(frequencies[invalid >> 1], 'Hz');
    throw this.error(`has no valid reading of ${parameter} at ${frequency}: it sent ${trace[invalid]}`);
  }

  private refuseMissing(ports: readonly number[]): void {
    const { model } = this.identity;
    const missing = ports.find((port) => port > this.mostPorts);
    if (missing !== undefined) throw new InputError(`The ${model} has no port ${missing}.`);
    if (this.forwardOnly && ports[0] !== 1)
      throw new InputError(`The ${model} drives port 1 only, which must come first.`);
    if (!this.hasChannels && this.options.channel !== 1)
      throw new InputError(`The driver for the ${model} has channel 1 only.`);
  }
}

/** The names of the entries of S, row by row. */
export function parametersAmong(ports: readonly number[]): string[] {
  return ports.flatMap((row) =>
    ports.map((column) => (row > 9 || column > 9 ? `S${row}_${column}` : `S${row}${column}`)),
  );
}

function matrixAt(traces: readonly Float64Array[], point: number, ports: number): ComplexMatrix {
  const matrix = new ComplexMatrix(ports, ports);
  for (let entry = 0; entry < traces.length; entry++) {
    matrix.data[2 * entry] = traces[entry][2 * point];
    matrix.data[2 * entry + 1] = traces[entry][2 * point + 1];
  }
  return matrix;
}
