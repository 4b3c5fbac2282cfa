import { setTimeout as sleep } from 'node:timers/promises';
import type { FrequencyRange } from '#lib/bench';
import { Random, type Complex } from '#lib/numerics';
import { Channel, type Model } from './channel.js';
import { FaultSchedule, type Fault, type Moment, type Response } from './faults.js';
import type { DeviceUnderTest } from './receiver.js';
import type { Settings } from './settings.js';

export interface AnalyserEmulatorOptions {
  /** What the analyser shows with its correction on. */
  readonly device: DeviceUnderTest;
  /** What it shows with its correction off. Left out: the same. */
  readonly rawDevice?: DeviceUnderTest;
  /** a/b at `port` (from 1) while another port drives. Left out: zero. */
  readonly switchTerm?: (port: number, frequencies: readonly number[]) => readonly Complex[];
  /** Those beyond the device's are open. Two by default. */
  readonly ports?: number;
  readonly model?: string;
  readonly range?: FrequencyRange;
  readonly mostPoints?: number;
  /** The sweep that it starts with, and that a preset gives. Its range is widened to hold it. */
  readonly span?: FrequencyRange;
  /** A sweep that leaves it switches correction off. */
  readonly calibratedRange?: FrequencyRange;
  /** Left out: no noise. */
  readonly seed?: number;
  /** s, the real time that a trigger takes. */
  readonly sweepDuration?: number;
}

/** An analyser of any family, and what a test can do to it and ask of it. */
export abstract class AnalyserEmulator {
  protected readonly channel: Channel;
  protected readonly faults: FaultSchedule = new FaultSchedule((fault) => this.strike(fault));
  private found: Record<string, string>;
  private fragmentation: Random = new Random(1);

  constructor(model: Model, options: AnalyserEmulatorOptions) {
    this.channel = new Channel(model, options, this.faults);
    this.found = this.channel.snapshot();
  }

  get settings(): Settings {
    return this.channel.settings;
  }

  get ports(): number {
    return this.channel.ports;
  }

  get rfOn(): boolean {
    return this.settings.output;
  }

  /** The lines received so far, and the queries among them. A clean run's counts are the steps to put faults at. */
  get counts(): { readonly commands: number; readonly queries: number } {
    return { ...this.faults.counts };
  }

  /** Arms a fault at its moment, or now. What is changed before the first line counts as found. */
  inject(fault: Fault, moment?: Moment): void {
    this.faults.add(fault, moment);
    if (this.faults.counts.commands === 0) this.markAsFound();
  }

  /** Ends the faults that wait or last. */
  clearFaults(): void {
    this.faults.clear();
  }

  /** Takes the present settings and traces as the operator's. */
  markAsFound(): void {
    this.found = this.channel.snapshot();
  }

  /** What differs from the operator's settings, as `points: 201 → 11`. Empty when handed back as found; RF aside. */
  changedSettings(): string[] {
    return Object.entries(this.channel.snapshot())
      .filter(([key, value]) => value !== this.found[key])
      .map(([key, value]) => `${key}: ${this.found[key]} → ${value}`);
  }

  /** Abandons the sweep in progress. */
  stop(): void {
    this.channel.abort();
  }

  /** A reply as the armed faults leave it. */
  protected async respond(reply: Buffer, holdsTrace: boolean): Promise<Response | undefined> {
    const { faults } = this;
    if (faults.take('no-reply')) return undefined;
    const late = faults.take('late-reply');
    if (late) await sleep(1000 * late.seconds, undefined, { ref: false });
    const cut = (faults.take('drop') ?? (holdsTrace ? faults.take('drop-mid-block') : undefined)) !== undefined;
    const fragments = faults.lasting('fragments').at(-1);
    const pieceLength = fragments && (() => Math.ceil(fragments.mostBytes * this.fragmentation.uniform()));
    return cut || pieceLength ? Object.assign(reply, { mishap: { cut, pieceLength } }) : reply;
  }

  private strike(fault: Fault): boolean {
    const { channel, settings } = this;
    if (fault.kind === 'fragments') this.fragmentation = new Random(fault.seed ?? 1);
    if (fault.kind === 'clamp' && settings[fault.setting] > fault.most) channel.set(fault.setting, fault.most);
    if (fault.kind !== 'external-trigger' && fault.kind !== 'cw-mode' && fault.kind !== 'other-format') return false;
    if (!channel.model.upsets.includes(fault.kind)) return true;
    if (fault.kind === 'external-trigger') channel.set('triggerSource', 'EXT');
    if (fault.kind === 'cw-mode') channel.set('sweepType', 'CW');
    if (fault.kind === 'other-format') channel.set('bits', settings.bits === 32 ? 0 : 32);
    return true;
  }
}
