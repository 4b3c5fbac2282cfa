import type { FrequencyRange } from '#lib/bench';
import { linearGrid } from '#lib/numerics';
import { ScpiError } from '#lib/scpi';
import type { AnalyserEmulatorOptions } from './analyser-emulator.js';
import type { FaultSchedule } from './faults.js';
import { Receiver, type DeviceUnderTest, type Stimulus } from './receiver.js';
import { USUAL_SETTINGS, type Settings } from './settings.js';
import { parseParameter, Traces, type Trace } from './traces.js';

/** What sets one family's hardware apart. */
export interface Model {
  readonly range: FrequencyRange;
  readonly mostPoints: number;
  /** dBm */
  readonly power: readonly [least: number, most: number];
  /** Hz, rising. Left out: any. */
  readonly ifBandwidths?: readonly number[];
  readonly preset: Partial<Settings>;
  readonly traces: readonly Trace[];
  /** What an operator can leave it in. */
  readonly upsets: readonly ('external-trigger' | 'cw-mode' | 'other-format')[];
  /** Whether it sweeps over and over by itself. */
  runsFree(settings: Settings): boolean;
}

export const EVERY_UPSET: Model['upsets'] = ['external-trigger', 'cw-mode', 'other-format'];
const NOT_A_NUMBER = 9.91e37;

/** s */
const SWEEP_DURATION = 0.01;
const MOST_COUNT = 65_536;
const STIMULUS: readonly (keyof Settings)[] = ['start', 'stop', 'points', 'ifBandwidth', 'power', 'sweepType'];

/** What every emulated analyser has behind its commands: settings, traces, a trigger and a receiver. */
export class Channel {
  readonly settings: Settings;
  readonly traces: Traces = new Traces();
  readonly receiver: Receiver;
  readonly ports: number;
  private readonly range: FrequencyRange;
  private readonly span: FrequencyRange;
  /** Counts the traces that were read. */
  readings: number = 0;
  private sweep?: { readonly ended: Promise<void>; abort(): void };

  constructor(
    readonly model: Model,
    private readonly options: AnalyserEmulatorOptions,
    private readonly faults: FaultSchedule,
  ) {
    this.ports = options.ports ?? 2;
    const { range = model.range, span = range } = options;
    this.span = span;
    this.range = { start: Math.min(range.start, span.start), stop: Math.max(range.stop, span.stop) };
    this.receiver = new Receiver(options.seed);
    this.settings = { ...USUAL_SETTINGS, ...(options.calibratedRange ?? span), ...model.preset };
    this.traces.reset(model.traces);
  }

  /** The operator's calibration is lost, and RF comes on. */
  preset(): void {
    this.abort();
    Object.assign(this.settings, USUAL_SETTINGS, this.span, this.model.preset, { correction: false });
    this.traces.reset(this.model.traces);
    this.receiver.discard();
  }

  snapshot(): Record<string, string> {
    const settings = Object.entries(this.settings).filter(([key]) => key !== 'output');
    return {
      ...Object.fromEntries(settings.map(([key, value]) => [key, String(value)])),
      traces: this.traces.catalogue(),
      selected: this.traces.selectedName,
    };
  }

  /** A number out of range is clamped without a word. */
  set<Key extends keyof Settings>(key: Key, value: Settings[Key]): void {
    const { settings } = this;
    const before = settings[key];
    settings[key] = typeof value === 'number' ? (this.adjust(key, value) as Settings[Key]) : value;
    if (key === 'start') settings.stop = Math.max(settings.start, settings.stop);
    if (key === 'stop') settings.start = Math.min(settings.start, settings.stop);
    if (STIMULUS.includes(key) && settings[key] !== before) this.receiver.discard();
    const calibrated = this.options.calibratedRange;
    if (calibrated && (settings.start < calibrated.start || settings.stop > calibrated.stop)) {
      settings.correction = false;
    }
  }

  /** s, as the instrument gives it. */
  get sweepTime(): number {
    const { points, ifBandwidth } = this.settings;
    return Math.max(points / ifBandwidth, this.duration);
  }

  get isSweeping(): boolean {
    return this.sweep !== undefined;
  }

  /** Resolves when the sweep in progress, if any, ends or is abandoned. */
  async idle(): Promise<void> {
    await this.sweep?.ended;
  }

  abort(): void {
    this.sweep?.abort();
  }

  /** Sweeps in real time. With an external source it waits for a trigger that never comes. */
  trigger(sweeps: number, onEnd?: () => void): void {
    this.abort();
    const { settings, receiver } = this;
    const stimulus = this.stimulus();
    const endFirst = receiver.begin(this.device(), stimulus);
    let resolve = (): void => undefined;
    const ended = new Promise<void>((resolver) => (resolve = resolver));
    const abort = (): void => {
      cancel();
      this.sweep = undefined;
      resolve();
    };
    const finish = (): void => {
      endFirst();
      for (let sweep = 1; sweep < sweeps; sweep++) receiver.begin(this.device(), stimulus)();
      onEnd?.();
      abort();
    };
    const cancel = settings.triggerSource === 'EXT' ? (): void => undefined : after(this.duration, finish);
    this.sweep = { ended, abort };
  }

  frequencies(): number[] {
    const { start, stop, points, sweepType } = this.settings;
    if (sweepType === 'LOG') return linearGrid(0, 1, points).map((share) => start * (stop / start) ** share);
    return sweepType === 'LIN' ? linearGrid(start, stop, points) : Array<number>(points).fill((start + stop) / 2);
  }

  /** Whether there is data of the present stimulus. */
  get hasData(): boolean {
    return this.receiver.points === this.settings.points || this.runsFree;
  }

  /** re, im by point, of the last sweep. */
  read(parameter: string): Float64Array {
    const quantity = parseParameter(parameter, this.ports);
    if (!this.hasData) throw new ScpiError(-230, 'Data corrupt or stale');
    if (this.runsFree) this.receiver.catchSweep(this.device(), this.stimulus());
    const trace =
      'row' in quantity ? this.receiver.trace(quantity.row, quantity.column) : this.switchTerm(quantity.switchTermOf);
    this.readings++;
    if (this.faults.take('invalid-data')) trace[2 * (this.settings.points >> 1)] = NaN;
    return trace.map((value) => (Number.isFinite(value) ? value : NOT_A_NUMBER));
  }

  private get runsFree(): boolean {
    return !this.isSweeping && this.model.runsFree(this.settings);
  }

  private get duration(): number {
    return this.faults.lasting('slow-sweep').at(-1)?.seconds ?? this.options.sweepDuration ?? SWEEP_DURATION;
  }

  private device(): DeviceUnderTest {
    const { device, rawDevice = device } = this.options;
    return this.settings.correction ? device : rawDevice;
  }

  private stimulus(): Stimulus {
    const { ifBandwidth, power, averaging, averageCount, output } = this.settings;
    const averages = averaging ? averageCount : 1;
    return { frequencies: this.frequencies(), ifBandwidth, power, averages, sourceOn: output };
  }

  private switchTerm(port: number): Float64Array {
    const terms = this.options.switchTerm?.(port + 1, this.frequencies());
    return terms
      ? Float64Array.from(terms.flatMap(({ re, im }) => [re, im]))
      : new Float64Array(2 * this.settings.points);
  }

  private adjust(key: keyof Settings, asked: number): number {
    const { model, range } = this;
    const clamps = this.faults.lasting('clamp').filter(({ setting }) => setting === key);
    const value = Math.min(asked, ...clamps.map(({ most }) => most));
    if (key === 'start' || key === 'stop') return clamp(Math.round(value), range.start, range.stop);
    if (key === 'points') return clamp(Math.round(value), 1, this.options.mostPoints ?? model.mostPoints);
    if (key === 'power') return clamp(value, ...model.power);
    if (key === 'averageCount' || key === 'groupCount') return clamp(Math.round(value), 1, MOST_COUNT);
    if (key !== 'ifBandwidth' || model.ifBandwidths === undefined) return value;
    return model.ifBandwidths.find((step) => step >= value) ?? Math.max(...model.ifBandwidths);
  }
}

/** Returns the function that cancels it. A timer would take a millisecond even for no time. */
function after(seconds: number, work: () => void): () => void {
  if (seconds === 0) {
    const immediate = setImmediate(work);
    return () => clearImmediate(immediate);
  }
  const timer = setTimeout(work, 1000 * seconds);
  return () => clearTimeout(timer);
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
